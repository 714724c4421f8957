#include "core/service/read/read_plan.h"

#include <fmt/format.h>

#include <cmath>
#include <functional>
#include <map>

#include "core/io/config/names.h"
#include "core/service/agents/joint_report.h"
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

/// Reads one agent's visits, and checks its moves and waits.
TimedSchedule read_cycle(const Setting& schedule, const ServiceProblem& problem) {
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
  return plan;
}

/// The parts of a schedule that each hold the visits of a working agent.
std::vector<Setting> cycles_in(const Setting& schedule) {
  if (!schedule["agents"].given()) return {schedule};
  if (schedule["visits"].given())
    schedule["visits"].fail("stands beside \"agents\"; list every visit under its agent");
  std::vector<Setting> cycles = schedule["agents"].items();
  std::erase_if(cycles, [](const Setting& cycle) { return cycle["visits"].items().empty(); });
  if (cycles.empty()) schedule["agents"].fail("has no visit; a schedule needs at least one");
  return cycles;
}

void expect_required_sites(const ServiceProblem& problem, const JointSchedule& joint,
                           const std::vector<Setting>& cycles, const Setting& all_visits) {
  for (int at = 0; at < problem.size(); ++at) {
    const Site& site = problem.sites[at];
    const auto comes = [&](const TimedSchedule& agent) { return has_stop_at(agent.stops, at); };
    if (site.required && std::ranges::none_of(joint, comes)) {
      all_visits.fail(fmt::format("lacks \"{}\", which {}; add a visit", site.id,
                                  site.max_gap ? "has a max_gap" : "is required"));
    }
    if (!site.each_agent) continue;
    if (const auto absent = std::ranges::find_if_not(joint, comes); absent != joint.end()) {
      cycles[absent - joint.begin()]["visits"].fail(
          fmt::format("lacks \"{}\", which has a max_gap for each agent; add a visit", site.id));
    }
  }
}

JointSchedule read_schedule(const Setting& schedule, const ServiceProblem& problem) {
  const std::vector<Setting> cycles = cycles_in(schedule);
  if (std::ssize(cycles) > problem.agents) {
    schedule["agents"].fail(
        fmt::format("has {} that work, and the config allows {}; drop some, or raise \"agents\"",
                    cycles.size(), problem.agents));
  }
  JointSchedule joint;
  for (const Setting& cycle : cycles) joint.push_back(read_cycle(cycle, problem));
  expect_required_sites(problem, joint, cycles,
                        schedule[schedule["agents"].given() ? "agents" : "visits"]);
  JointScorer scorer(problem);
  scorer(joint);
  if (const auto& clash = scorer.clash()) {
    const auto& [first, other] = *clash;
    cycles[other.agent]["visits"].items()[other.stop].fail(fmt::format(
        "is at \"{}\" with a period of {}, and another agent comes there with a period of {}; "
        "agents that share a site need the same period",
        problem.sites[other.site].id, other.period, first.period));
  }
  Faults faults;
  for (const AgentBreach& breach : scorer.worst_breaches()) {
    faults.attempt([&] {
      cycles[breach.agent]["visits"].items()[breach.stop].fail(
          fmt::format("comes too late: {}; add a visit", describe_breach(problem, breach)));
    });
  }
  faults.raise();
  return joint;
}

Node list_of(const std::string& key, std::vector<Node> items) {
  return {.kind = Node::Kind::kList,
          .line = items.front().line,
          .file = items.front().file,
          .key = key,
          .children = std::move(items)};
}

Node map_with(Node child) {
  Node map{.line = child.line, .file = child.file};
  map.put(std::move(child));
  return map;
}

Node cycle_from_rows(const std::vector<Node>& rows) {
  Node cycle = map_with(list_of("visits", rows));
  if (std::optional<Node> period = common_cell(rows, "period")) cycle.put(*std::move(period));
  return cycle;
}

/// The exported CSV, in the shape of the JSON.
Node schedule_from_table(const InputFile& file, const ServiceProblem& problem) {
  std::vector<ColumnKind> columns{{"time", {"time"}, Cells::kCounts},
                                  {"period", {"period"}, Cells::kCounts}};
  // A single agent's table may carry such a column as a note.
  if (problem.agents > 1) columns.push_back({"agent", {"agent"}, Cells::kText});
  const std::vector<Node> rows = read_visit_rows(file, std::move(columns), problem);
  if (rows.empty())
    throw InputError(
        file.name + ":1: there are no rows under this header; a schedule needs at least one visit");
  if (std::ranges::none_of(rows, [](const Node& row) { return row.find("agent") != nullptr; }))
    return cycle_from_rows(rows);
  std::map<std::string, size_t> numbers;
  std::vector<std::vector<Node>> own_rows;
  for (const Node& row : rows) {
    const size_t number =
        numbers.emplace(Setting(row)["agent"].text(), numbers.size()).first->second;
    own_rows.resize(numbers.size());
    own_rows[number].push_back(row);
  }
  std::vector<Node> cycles(own_rows.size());
  std::ranges::transform(own_rows, cycles.begin(), cycle_from_rows);
  return map_with(list_of("agents", std::move(cycles)));
}

/// Holds a schedule or a strategy, whichever way the file is written.
Node plan_document(const InputFile& file, const ServiceProblem& problem) {
  if (looks_like_a_table(file)) {
    Node schedule = schedule_from_table(file, problem);
    schedule.key = "schedule";
    return map_with(std::move(schedule));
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
  if (root["schedule"].given()) {
    JointSchedule joint = read_schedule(root["schedule"], problem);
    if (problem.agents > 1) return joint;
    return std::move(joint.front());
  }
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
  if (root["schedule"].given()) {
    const std::vector<Setting> cycles = cycles_in(root["schedule"]);
    plan.other_agents.resize(cycles.size() - 1);
    for (size_t number = 0; number < cycles.size(); ++number) {
      EarlierPlan& agent = number == 0 ? plan : plan.other_agents[number - 1];
      for (const Setting& visit : cycles[number]["visits"].items()) {
        agent.visits.push_back(visit.is_map()
                                   ? EarlierPlan::Visit{site(visit["site"]), time_in(visit["time"])}
                                   : EarlierPlan::Visit{site(visit)});
      }
      agent.period = time_in(cycles[number]["period"]);
    }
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
