//! What can be known of the image without a container engine.

use std::os::unix::fs::symlink;
use std::path::Path;
use std::process::Command;

#[test]
fn the_build_context_holds_every_target_that_the_manifest_names() {
    let (root, context) = (env!("CARGO_MANIFEST_DIR"), tempfile::tempdir().unwrap());
    let lines = include_str!("../../.dockerignore").lines();
    for kept in lines.filter_map(|line| line.strip_prefix('!')) {
        symlink(Path::new(root).join(kept), context.path().join(kept)).unwrap();
    }

    // Cargo finds all the targets before it looks for this one, and so compiles nothing.
    let output = Command::new(env!("CARGO"))
        .args(["check", "--offline", "--bin", "nonesuch"])
        .current_dir(context.path())
        .output()
        .unwrap();

    let stderr = String::from_utf8_lossy(&output.stderr);
    assert!(stderr.contains("no bin target named"), "{stderr}");
}
