//! Tests of what a whole process has done.

/// The test of this `name` runs `work` in a process that runs no other test.
pub fn alone(name: &str, work: impl FnOnce()) {
    const IS_ALONE: &str = "LANDRACE_TEST_IS_ALONE";
    if std::env::var_os(IS_ALONE).is_some() {
        return work();
    }
    let mut again = std::process::Command::new(std::env::current_exe().unwrap());
    let output = again.args([name, "--include-ignored"]).env(IS_ALONE, "1").output();
    let said = String::from_utf8(output.unwrap().stdout).unwrap();
    assert!(said.contains("ok. 1 passed"), "{said}");
}

/// Rayon's global pool is started once for a whole process.
#[allow(dead_code, reason = "the tests of pictures do without it")]
pub fn leaves_the_global_pool_alone(name: &str, work: impl FnOnce()) {
    alone(name, || {
        work();
        rayon::ThreadPoolBuilder::new().build_global().expect("it has been started");
    });
}
