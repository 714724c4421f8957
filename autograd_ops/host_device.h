#pragma once

/// Marks a function that a CUDA kernel runs, and that the tests also run on the host.
#ifdef __CUDACC__
#define RONDO_HOST_DEVICE __host__ __device__
#else
#define RONDO_HOST_DEVICE
#endif
