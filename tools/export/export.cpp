#include "tools/export/export.h"

#include "tools/export/typed_export.h"
#include "training/api/options.h"

namespace rondo {

namespace fs = std::filesystem;

std::string export_run(const fs::path& run, const std::string& format, Options options,
                       const ExportOptions& wishes) {
  return api::export_run(run, api::format_named(format), wishes, context_in(std::move(options)));
}

void expect_whole_result(const fs::path& run, const Json& result) {
  try {
    from_json<Result>(result);
  } catch (const JsonMismatch&) {
    refuse_damaged_result(run);
  }
}

std::string format_of(const fs::path& file) { return std::string(name_of(api::format_of(file))); }

std::vector<std::string> crew_names(const Json& result) {
  return api::crew_names(from_json<Result>(result));
}

}  // namespace rondo
