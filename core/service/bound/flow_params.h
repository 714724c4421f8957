#pragma once

namespace rondo::service {

/// The flow bound's tuning. None of these numbers can make the bound untrue.
struct FlowBoundParams {
  /// The lines over a curved payoff come this close to it, as a share of its best rate.
  double envelope_tolerance = 1e-3;
  /// The programme starts with this many of each site's nearest moves.
  int first_moves = 5;
  /// A move or a cut is dropped once it has been out of use for this many rounds.
  int idle_move_rounds = 4;
  int idle_cut_rounds = 2;

  /// A round takes this many primal-dual steps.
  int steps = 100;
  /// A larger number lengthens the steps of the rates, and shortens those of the prices.
  double primal_weight = 1;
  /// A variable's step grows with its size. These shares of a typical size are added to that of a
  /// rate and of a cut's weight, so that they can leave 0.
  double rate_floor = 0.1;
  double weight_floor = 0.1;
  /// For the length of the steps, time is worth at least this share of all sites' best rates.
  double price_floor = 0.02;
  /// The sizes of the price of time and of a potential, against a typical move's price.
  double time_price_size = 0.3;
  double potential_size = 0.3;

  /// A round adds at most this many moves from each site, among those that earn all but
  /// `entry_slack` of the price of their time.
  int new_moves = 4;
  double entry_slack = 0.02;
  /// The proof tries the price of time as it is, and raised by up to this many shares, which start
  /// at `first_markup` and double.
  int markups = 9;
  double first_markup = 1e-3;

  /// Each round grows a set from each site to this size. Half of them grow twice as far, and so on.
  int least_growth = 12;
  /// While a set grows, every move has this share of a typical rate on top of its own, so that the
  /// set takes in the idle sites within it.
  double creep = 0.01;
  /// A round adds at most this many cuts for each site, among those that take this share off what
  /// it earns.
  int new_cuts = 2;
  double least_violation = 1e-3;

  /// The bound has converged once its flow has earned all but this share of it for so many rounds
  /// in a row, or once it has not fallen by that share for `patience` rounds. The share is of the
  /// value above neglect.
  double tolerance = 5e-4;
  int rounds_at_the_flow = 5;
  int patience = 40;
};

}  // namespace rondo::service
