//! The `activity-bands` binary.

/// An answer is many small allocations, and a fit many large ones. This is quicker at both.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    activity_bands::run()
}
