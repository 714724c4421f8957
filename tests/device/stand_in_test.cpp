#include "tests/device/stand_in.h"

#include <ATen/ATen.h>

namespace rondo::test {
namespace {

TEST_F(OnStandIn, TheHostCannotReadItsMemory) {
  GTEST_FLAG_SET(death_test_style, "threadsafe");
  const at::Tensor ones = at::ones({3}).to(device);
  const volatile float* first = ones.data_ptr<float>();
  EXPECT_DEATH(std::exit(static_cast<int>(*first) - 1), "");
}

TEST_F(OnStandIn, DevicesCannotBeMixed) {
  const at::Tensor ones = at::ones({3}).to(device);
  EXPECT_THROW(ones + at::ones({3}), c10::Error);
  EXPECT_THROW(ones + ones.to(at::Device(device.type(), 1)), c10::Error);
  EXPECT_THROW(ones.index_select(0, at::zeros({1}, at::kLong)), c10::Error);
  EXPECT_EQ(stand_in().copies_to_host, 0);
  EXPECT_EQ((ones * at::scalar_tensor(2)).sum().item<float>(), 6);
  EXPECT_EQ(stand_in().copies_to_host, 1);
}

TEST_F(OnStandIn, TermsOfOneIndexAreAddedInAnyOrder) {
  const at::Tensor terms = at::arange(1000.0F).sin().to(device);
  const at::Tensor index = (at::arange(1000) % 20).to(device);
  const auto sums = [&] { return at::zeros({20}, terms.options()).index_add(0, index, terms); };
  EXPECT_FALSE(sums().equal(sums()));
  EXPECT_TRUE(sums().cpu().allclose(sums().cpu(), 0, 1e-4));
}

}  // namespace
}  // namespace rondo::test
