// Times one way to find the best welfare: bench_contractors CONFIG WAY [KEY=VALUE...]
// The ways are rondo, responses, and the paper's encodings: enumeration, action-chain and
// activity-chain. The encodings all average over the whole group's outcomes at once. The way
// called size solves nothing, and gives the bytes that the tables would take.

#include <algorithm>
#include <iostream>
#include <nlohmann/json.hpp>

#include "core/contractors/read_network.h"
#include "core/contractors/responses.h"
#include "core/io/errors.h"
#include "core/io/json.h"
#include "core/run/parallel.h"
#include "core/run/stopping.h"

namespace rondo {
namespace {

using namespace contractors;

constexpr double kForbidden = -1e18;

class PlainInduction {
 public:
  PlainInduction(const Works& works, std::string encoding)
      : works_(works),
        encoding_(std::move(encoding)),
        states_(works.network.size()),
        options_(states_.size()) {
    for (const ContractorModel& model : works.models) {
      if (encoding_ == "enumeration") actions_ = std::max(actions_, 1) * model.most_options();
      if (encoding_ == "activity-chain") actions_ = std::max(actions_, model.most_options());
      first_action_.push_back(encoding_ == "action-chain" ? actions_ : 0);
      if (encoding_ == "action-chain") actions_ += model.most_options();
    }
    if (actions_ == 0) throw InputError("there is no way called " + encoding_);
  }

  [[nodiscard]] int actions() const { return actions_; }

  double welfare() {
    for (period_ = works_.network.horizon; period_ >= 0; --period_) {
      std::vector<double> values;
      std::ranges::fill(states_, 0);
      do {
        values.push_back(period_ == works_.network.horizon ? final_profit()
                         : encoding_ == "enumeration"      ? best_joint_action()
                                                           : pass_token(0));
      } while (next_state());
      later_ = std::move(values);
    }
    double welfare = later_.front();
    for (const ContractorModel& model : works_.models) welfare += model.opening_profit();
    return welfare;
  }

 private:
  [[nodiscard]] const Stage& stage(size_t who) const { return works_.models[who].stage(period_); }

  bool next_state() {
    for (size_t who = states_.size(); who-- > 0; states_[who] = 0) {
      if (++states_[who] < stage(who).size()) return true;
    }
    return false;
  }

  [[nodiscard]] double final_profit() const {
    double sum = 0;
    for (size_t who = 0; who < states_.size(); ++who)
      sum += works_.models[who].final_profit(states_[who]);
    return sum;
  }

  bool pick(size_t who, int choice) {
    options_[who] = stage(who).first_option[states_[who]] + choice;
    return choice >= 0 && options_[who] < stage(who).first_option[states_[who] + 1];
  }

  double best_joint_action() {
    double best = kForbidden;
    for (int action = 0; action < actions_; ++action) {
      bool allowed = true;
      int digits = action;
      for (size_t who = 0; who < states_.size(); ++who) {
        allowed = pick(who, digits % works_.models[who].most_options()) && allowed;
        digits /= works_.models[who].most_options();
      }
      if (allowed) best = std::max(best, execute());
    }
    return best;
  }

  double pass_token(size_t who) {
    if (who == states_.size()) return execute();
    double best = kForbidden;
    for (int action = 0; action < actions_; ++action) {
      if (pick(who, action - first_action_[who])) best = std::max(best, pass_token(who + 1));
    }
    return best;
  }

  [[nodiscard]] double execute() const {
    double reward = 0;
    for (size_t who = 0; who < states_.size(); ++who) {
      const int activity = stage(who).options[options_[who]].activity;
      reward +=
          works_.models[who].profit(period_, options_[who]) - works_.network.disruption(activity);
      for (size_t other = 0; other < who; ++other)
        reward -= works_.network.clash(activity, stage(other).options[options_[other]].activity);
    }
    return reward + expectation(0, 0);
  }

  [[nodiscard]] double expectation(size_t who, size_t sofar) const {
    if (who == states_.size()) return later_[sofar];
    double sum = 0;
    for (const Stage::Outcome& outcome : stage(who).outcomes_of(options_[who]))
      sum +=
          outcome.chance *
          expectation(who + 1, sofar * works_.models[who].stage(period_ + 1).size() + outcome.next);
    return sum;
  }

  const Works& works_;
  std::string encoding_;
  int actions_ = 0;
  std::vector<int> first_action_;
  int period_ = 0;
  std::vector<int> states_, options_;
  std::vector<double> later_;
};

Json measure(const RoadNetwork& network, const std::string& way) {
  const Works works(network, network.start());
  if (way == "size") return {{"bytes", JointPolicy(works, network.everyone()).bytes()}};
  if (way == "rondo") {
    JointPolicy policy(works, network.everyone());
    policy.solve();
    return {{"value", policy.welfare()}};
  }
  if (way == "responses") {
    Responses responses(works);
    responses.respond(3, Random(0));
    return {{"value", responses.welfare(network.everyone())}};
  }
  PlainInduction induction(works, way);
  return {{"value", induction.welfare()}, {"actions", induction.actions()}};
}

}  // namespace
}  // namespace rondo

int main(int argc, char** argv) try {
  using namespace rondo;
  if (argc < 3) throw InputError("usage: bench_contractors CONFIG WAY [KEY=VALUE...]");
  set_thread_count(1);
  Config config = Config::load(argv[1], {argv + 3, argv + argc});
  const RoadNetwork network = read_road_network(config);
  const Stopwatch watch;
  Json result = measure(network, argv[2]);
  result["seconds"] = watch.seconds();
  std::cout << json_text(result);
} catch (const std::exception& error) {
  std::cerr << error.what() << '\n';
  return 1;
}
