//! The papers' experiments, as the tables of `docs/papers.md`.

#[path = "../common/mod.rs"]
mod common;
mod frade;
mod lara_cabrera;
mod liapis;
mod raffe;
#[path = "../../tests/suite/scripted_user.rs"]
mod scripted_user;

fn main() {
    common::run_parts(&[
        ("raffe", raffe::run),
        ("frade", frade::run),
        ("liapis", liapis::run),
        ("lara-cabrera", lara_cabrera::run),
    ]);
}

fn begin_table(title: &str, method: &str, columns: &[&str]) {
    println!("\n## {title}\n\n{method}\n\n| {} |\n|{}", columns.join(" | "), "---|".repeat(columns.len()));
}

fn print_row(lead: &[&str], cells: impl IntoIterator<Item = String>) {
    println!("| {} | {} |", lead.join(" | "), cells.into_iter().collect::<Vec<_>>().join(" | "));
}
