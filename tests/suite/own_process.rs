//! Tests of what a whole process has done.

/// Rayon's global pool is started once for a whole process, so the test of this `name` runs `work` in one of its own.
pub fn leaves_the_global_pool_alone(name: &str, work: impl FnOnce()) {
    const IS_ALONE: &str = "LANDRACE_TEST_IS_ALONE";
    if std::env::var_os(IS_ALONE).is_some() {
        work();
        return rayon::ThreadPoolBuilder::new().build_global().expect("it has been started");
    }
    let again = std::process::Command::new(std::env::current_exe().unwrap()).arg(name).env(IS_ALONE, "1").output();
    let said = String::from_utf8(again.unwrap().stdout).unwrap();
    assert!(said.contains("ok. 1 passed"), "{said}");
}
