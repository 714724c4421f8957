#pragma once

#include <cmath>

#include "autograd_ops/host_device.h"

namespace rondo::ops {

/// A complex number that a GPU loads in one piece.
struct alignas(16) GridComplex {
  double re, im;
};

RONDO_HOST_DEVICE inline GridComplex operator+(GridComplex a, GridComplex b) {
  return {a.re + b.re, a.im + b.im};
}
RONDO_HOST_DEVICE inline GridComplex operator*(double a, GridComplex b) {
  return {a * b.re, a * b.im};
}
RONDO_HOST_DEVICE inline GridComplex operator*(GridComplex a, GridComplex b) {
  return {a.re * b.re - a.im * b.im, a.re * b.im + a.im * b.re};
}
/// from - a·b, in the order that makes four fused multiply-adds.
RONDO_HOST_DEVICE inline GridComplex less_product(GridComplex from, GridComplex a, GridComplex b) {
  return {from.re - a.re * b.re + a.im * b.im, from.im - a.re * b.im - a.im * b.re};
}
RONDO_HOST_DEVICE inline GridComplex inverse(GridComplex a) {
  return 1 / (a.re * a.re + a.im * a.im) * GridComplex{a.re, -a.im};
}
/// exp(-s)
RONDO_HOST_DEVICE inline GridComplex decayed(GridComplex s) {
  return std::exp(-s.re) * GridComplex{std::cos(s.im), -std::sin(s.im)};
}
/// 1 - exp(-s), which keeps its digits when s is tiny.
RONDO_HOST_DEVICE inline GridComplex one_less_decayed(GridComplex s) {
  const double half = std::sin(s.im / 2);
  return {2 * half * half - std::expm1(-s.re) * std::cos(s.im), std::exp(-s.re) * std::sin(s.im)};
}

/// value + slope·ε with ε² = 0. Since (I - A - εD)⁻¹ = G + ε·G·D·G, inverting with these numbers
/// is the backward pass.
struct GridDual {
  GridComplex value, slope;
};

RONDO_HOST_DEVICE inline GridDual operator+(const GridDual& a, const GridDual& b) {
  return {a.value + b.value, a.slope + b.slope};
}
RONDO_HOST_DEVICE inline GridDual operator*(const GridDual& a, const GridDual& b) {
  return {a.value * b.value, a.value * b.slope + a.slope * b.value};
}
RONDO_HOST_DEVICE inline GridDual less_product(const GridDual& from, const GridDual& a,
                                               const GridDual& b) {
  return {less_product(from.value, a.value, b.value),
          less_product(less_product(from.slope, a.value, b.slope), a.slope, b.value)};
}
RONDO_HOST_DEVICE inline GridDual inverse(const GridDual& a) {
  const GridComplex value = inverse(a.value);
  return {value, less_product(GridComplex{}, value * value, a.slope)};
}

}  // namespace rondo::ops
