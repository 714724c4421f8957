#include "core/service/read/read_plan.h"

#include <fmt/format.h>

#include <cmath>
#include <functional>
#include <map>

#include "core/io/config/names.h"
#include "core/service/read/plan_table.h"
#include "core/service/report.h"

namespace rondo::service {
namespace {

constexpr Time kLatestTime = Time{1} << 53;

std::string describe_move(const ServiceProblem& problem, int from, int to) {
  return fmt::format("from \"{}\" to \"{}\"", problem.sites[from].id, problem.sites[to].id);
}

void check_move(const ServiceProblem& problem, int from, int to, bool waits,
                const Setting& blamed) {
  if (!problem.has_move(from, to)) {
    blamed.fail(fmt::format("needs a move {}, and travel has none; go through other sites",
                            describe_move(problem, from, to)));
  }
  if (waits && !problem.may_wait(from, to)) {
    blamed.fail(fmt::format("needs a wait on the move {}, which \"waits\" does not allow",
                            describe_move(problem, from, to)));
  }
}

TimedSchedule read_schedule(const Setting& schedule, const ServiceProblem& problem) {
  const Names site(problem.sites, "site");
  const std::vector<Setting> visits = schedule["visits"].items();
  if (visits.empty()) schedule["visits"].fail("is empty; a schedule needs at least one visit");
  TimedSchedule plan;
  for (const Setting& visit : visits)
    plan.stops.push_back({site(visit.is_map() ? visit["site"] : visit), 0});
  const auto time_of = [](const Setting& visit) { return visit.is_map() && visit["time"].given(); };
  if (time_of(visits[0])) plan.start = visits[0]["time"].whole(0, kLatestTime);

  Time now = plan.start;
  for (size_t at = 0; at < visits.size(); ++at) {
    const size_t next = (at + 1) % visits.size();
    const int from = plan.stops[at].site;
    const int to = plan.stops[next].site;
    check_move(problem, from, to, false, visits[next]);
    now += problem.move_time(from, to);
    if (next == 0 ? !schedule["period"].given() : !time_of(visits[next])) continue;
    const Setting stated = next == 0 ? schedule["period"] : visits[next]["time"];
    const Time earliest = now - (next == 0 ? plan.start : 0);
    plan.stops[at].wait = stated.whole(0, kLatestTime) - earliest;
    if (plan.stops[at].wait < 0) {
      stated.reject(fmt::format("the move {} takes {}, so it must be at least {}",
                                describe_move(problem, from, to), problem.move_time(from, to),
                                earliest));
    }
    check_move(problem, from, to, plan.stops[at].wait > 0, stated);
    now += plan.stops[at].wait;
  }
  for (int at = 0; at < problem.size(); ++at) {
    if (problem.sites[at].required && std::ranges::count(plan.stops, at, &Stop::site) == 0) {
      schedule["visits"].fail(
          fmt::format("lacks \"{}\", which {}; add a visit", problem.sites[at].id,
                      problem.sites[at].max_gap ? "has a max_gap" : "is required"));
    }
  }
  Faults faults;
  for (const Breach& breach : breaches_in(problem, plan.stops)) {
    faults.attempt([&] {
      visits[breach.stop].fail(
          fmt::format("comes too late: {}; add a visit", describe_breach(problem, breach)));
    });
  }
  faults.raise();
  return plan;
}

/// The exported CSV, in the shape of the JSON.
Node schedule_from_table(const InputFile& file, const ServiceProblem& problem) {
  const std::vector<Node> rows = read_visit_rows(
      file, {{"time", {"time"}, Cells::kCounts}, {"period", {"period"}, Cells::kCounts}}, problem);
  if (rows.empty())
    throw InputError(
        file.name + ":1: there are no rows under this header; a schedule needs at least one visit");
  Node schedule{.line = rows.front().line, .file = rows.front().file};
  schedule.put({.kind = Node::Kind::kList,
                .line = schedule.line,
                .file = schedule.file,
                .key = "visits",
                .children = rows});
  if (std::optional<Node> period = common_cell(rows, "period")) schedule.put(*std::move(period));
  return schedule;
}

/// Holds a schedule or a strategy, whichever way the file is written.
Node plan_document(const InputFile& file, const ServiceProblem& problem) {
  if (looks_like_a_table(file)) {
    Node schedule = schedule_from_table(file, problem);
    Node document{.line = schedule.line, .file = schedule.file};
    schedule.key = "schedule";
    document.put(std::move(schedule));
    return document;
  }
  Node document = parse_document(file);
  if (const Setting root(document); !root["schedule"].given() && !root["strategy"].given())
    root.fail(
        "holds neither \"schedule\" nor \"strategy\"; give a file such as rondo export writes");
  return document;
}

using SiteReader = std::function<int(const Setting& id)>;
using MoveCheck = std::function<void(int from, int to, bool waits, const Setting& move)>;

Strategy read_strategy(const Setting& strategy, const SiteReader& site, const MoveCheck& check) {
  const std::vector<Setting> moves = strategy["moves"].items();
  if (moves.empty()) strategy["moves"].fail("is empty; a strategy needs at least one move");
  Strategy read;
  std::map<Strategy::State, int> numbers;
  std::vector<std::pair<const Setting*, std::string>> first_use;  // A move, and its site's id.
  const auto state_of = [&](const Setting& move, const std::string& end) {
    const Setting memory = move[end + "_memory"];
    const Strategy::State state{site(move[end]),
                                memory.given() ? static_cast<int>(memory.whole(0, 1 << 20)) : 0};
    const auto [entry, is_new] = numbers.emplace(state, std::ssize(read.states));
    if (is_new) {
      read.states.push_back(state);
      first_use.emplace_back(&move, move[end].text());
    }
    return entry->second;
  };
  for (const Setting& move : moves) {
    move.allow({"from", "to", "probability", "wait", "from_memory", "to_memory"});
    const double probability = move["probability"].number(0, 1 + 1e-9);
    const double wait = move["wait"].given() ? move["wait"].not_negative() : 0;
    if (wait >= 1) move["wait"].reject("it is the chance of waiting on, so less than 1");
    const int from = site(move["from"]);
    const int to = site(move["to"]);
    if (probability == 0) continue;
    check(from, to, wait > 0, move);
    read.moves.push_back({state_of(move, "from"), state_of(move, "to"), probability, wait});
  }
  if (read.moves.empty()) strategy["moves"].fail("has no move with a probability above 0");
  std::vector<double> total(read.states.size());
  for (const Strategy::Move& move : read.moves) total[move.from] += move.probability;
  for (size_t state = 0; state < total.size(); ++state) {
    if (std::abs(total[state] - 1) <= 1e-6) continue;
    const auto& [move, id] = first_use[state];
    move->fail(fmt::format(
        "uses \"{}\" with memory {}, whose moves have probabilities that sum to {:g}; make that 1",
        id, read.states[state].memory, total[state]));
  }
  for (Strategy::Move& move : read.moves) move.probability /= total[move.from];
  std::ranges::stable_sort(read.moves, {}, &Strategy::Move::from);
  return read;
}

}  // namespace

std::variant<TimedSchedule, Strategy, JointSchedule> read_plan(const InputFile& file,
                                                               const ServiceProblem& problem) {
  const Node document = plan_document(file, problem);
  const Setting root(document);
  if (root["schedule"].given()) return read_schedule(root["schedule"], problem);
  return read_strategy(root["strategy"], Names(problem.sites, "site"),
                       std::bind_front(check_move, std::cref(problem)));
}

EarlierPlan read_earlier_plan(const InputFile& file, const ServiceProblem& problem) {
  const Node document = plan_document(file, problem);
  const Setting root(document);
  const Names names(problem.sites, "site");
  EarlierPlan plan;
  std::map<std::string, int> gone_numbers;
  bool knows_a_site = false;
  const auto site = [&](const Setting& id) {
    if (const int known = names.find(id.text()); known >= 0) {
      knows_a_site = true;
      return known;
    }
    const auto [entry, is_new] =
        gone_numbers.emplace(id.text(), problem.size() + std::ssize(plan.gone));
    if (is_new) plan.gone.push_back(id.text());
    return entry->second;
  };
  const auto time_in = [](const Setting& time) {
    return time.given() ? time.whole(0, kLatestTime) : 0;
  };
  if (const Setting schedule = root["schedule"]; schedule.given()) {
    for (const Setting& visit : schedule["visits"].items()) {
      plan.visits.push_back(visit.is_map()
                                ? EarlierPlan::Visit{site(visit["site"]), time_in(visit["time"])}
                                : EarlierPlan::Visit{site(visit)});
    }
    plan.period = time_in(schedule["period"]);
  } else {
    plan.strategy = read_strategy(root["strategy"], site, [](int, int, bool, const Setting&) {});
  }
  if (!knows_a_site) {
    throw InputError(fmt::format(
        "{}: this plan visits none of the config's sites; check the ids, or train without it",
        file.name));
  }
  return plan;
}

}  // namespace rondo::service
