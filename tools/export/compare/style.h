#pragma once

#include <string_view>

namespace rondo::comparing {

/// What a comparison's page adds to page.css. On a phone, each row of the table becomes a card.
constexpr std::string_view kComparisonStyle = R"css(
.verdict { margin: 14px 0; padding: 10px 14px; border-left: 4px solid var(--line); background: #f1f6fc; color: var(--ink); font-size: 17px; }
#variants, #runs { overflow-x: auto; }
#variants th, #variants td { padding: 8px; text-align: right; vertical-align: top; white-space: nowrap; }
#variants th { white-space: normal; vertical-align: bottom; }
#variants tr > :first-child { min-width: 140px; text-align: left; white-space: normal; overflow-wrap: anywhere; }
#variants td > * { display: block; }
#variants .mean, #variants .name { font-size: 16px; }
#variants small, #variants .short .mean, #variants .short .change { color: var(--soft); font-weight: 400; }
#variants .noise { font-style: italic; }
#variants .status { color: var(--late); }
#variants .best { background: #eef7f3; }
#runs td { white-space: nowrap; }
.charts { display: grid; grid-template-columns: repeat(auto-fit, minmax(min(195px, 100%), 1fr)); gap: 18px 28px; margin: 24px 0 8px; }
.charts figure { margin: 0; break-inside: avoid; }
.charts h3::first-letter { text-transform: uppercase; }
.charts figure > div { display: grid; grid-template-columns: minmax(0, 1fr) auto; gap: 1px 8px; margin-top: 6px; }
.charts .name { color: var(--soft); }
.track { position: relative; grid-column: 1 / -1; height: 12px; background: #f1f4f7; }
.track i { position: absolute; height: 100%; background: var(--line); }
.short .track i { background: repeating-linear-gradient(135deg, var(--late) 0 2px, #fff 2px 6px); }
.track u { position: absolute; top: -2px; height: 16px; border: solid var(--ink); border-width: 0 1px; background: linear-gradient(var(--ink), var(--ink)) center / 100% 1px no-repeat; }
summary { padding: 6px 0; cursor: pointer; }
@media screen and (max-width: 760px) {
  #variants thead { display: none; }
  #variants table, #variants tbody { display: block; }
  #variants tr { display: grid; grid-template-columns: repeat(3, minmax(0, 1fr)); gap: 6px 8px; margin-bottom: 10px; padding: 10px; border: 1px solid var(--rule); border-radius: 6px; }
  #variants td { padding: 0; border: 0; text-align: left; white-space: normal; }
  #variants td:first-child { grid-column: 1 / -1; }
  #variants td:empty { display: none; }
  #variants td[data-heading]::before { content: attr(data-heading); color: var(--soft); font-size: 12px; }
  #variants .change { font-size: 12px; }
}
)css";

}  // namespace rondo::comparing
