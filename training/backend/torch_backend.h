#pragma once

namespace rondo {

class Backend;

const Backend& torch_backend();

}  // namespace rondo
