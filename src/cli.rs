//! The command line. Each command's doc comments are its help.

mod ad_hoc;
mod arguments;
mod backup;
mod cache;
mod completions;
mod console;
mod data_folder;
mod doctor;
mod explain;
mod export;
mod grade;
mod hint;
mod import;
mod init;
mod language_option;
mod list;
mod login;
mod merge;
mod new;
mod pack;
mod publish;
mod remote;
mod run_options;
mod saved_login;
mod serve;
mod show;
mod start;
mod status;
mod submit;
mod term;
mod test;
mod users;
mod verify;
mod watch;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use crate::render;
use crate::support::error::Blame;
use status::Status;

/// Judge solutions to programming problems, one at a time or a whole class, in a sandbox.
#[derive(Parser)]
#[command(
    name = "judge",
    version,
    max_term_width = 100,
    after_help = "\
Examples:
  judge list                     the problems
  judge show z-array             a statement, with its samples
  judge start z-array            a starter; `judge watch` judges it on each save
  judge test z-array my.cpp      judge one solution
  judge test sol.cpp             judge it on the 1.in, 1.out, ... beside it
  judge serve                    a site on which a class submits
  judge grade submissions        grade submissions/<student>/<problem>.<ext>
  judge term week1 week2         join folders of results into a term's sheet
  judge init course              the built-in problems, as files to change
  judge new two-sum              start a problem of your own

Exit status: 0 success, 1 not accepted, 2 wrong call or bad file, \
3 the judge or the problem failed."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    List(list::List),
    Show(show::Show),
    Start(start::Start),
    Test(test::Test),
    Watch(watch::Watch),
    Hint(hint::Hint),
    Explain(explain::Explain),
    Login(login::Login),
    Logout(login::Logout),
    Submit(submit::Submit),
    Serve(serve::Serve),
    Users(users::Users),
    Backup(backup::Backup),
    Grade(grade::Grade),
    Merge(merge::Merge),
    Term(term::Term),
    Init(init::Init),
    New(new::New),
    Verify(verify::Verify),
    Pack(pack::Pack),
    Doctor(doctor::Doctor),
    Import(import::Import),
    Export(export::Export),
    Cache(cache::Cache),
    Completions(completions::Completions),
}

/// Runs the command that the arguments name, and prints its error if it fails.
pub fn run() -> ExitCode {
    let result = match Cli::parse().command {
        Command::List(command) => command.run(),
        Command::Show(command) => command.run(),
        Command::Test(command) => command.run(),
        Command::Start(command) => command.run(),
        Command::Watch(command) => command.run(),
        Command::Hint(command) => command.run(),
        Command::Explain(command) => command.run(),
        Command::Login(command) => command.run(),
        Command::Logout(command) => command.run(),
        Command::Submit(command) => command.run(),
        Command::Serve(command) => command.run(),
        Command::Users(command) => command.run(),
        Command::Backup(command) => command.run(),
        Command::Grade(command) => command.run(),
        Command::Merge(command) => command.run(),
        Command::Term(command) => command.run(),
        Command::Init(command) => command.run(),
        Command::New(command) => command.run(),
        Command::Verify(command) => command.run(),
        Command::Pack(command) => command.run(),
        Command::Doctor(command) => command.run(),
        Command::Completions(command) => command.run(Cli::command()),
        Command::Import(command) => command.run(),
        Command::Export(command) => command.run(),
        Command::Cache(command) => command.run(),
    };
    let status = result.unwrap_or_else(|error| {
        console::tell(&render::error::draw(&error));
        match error.blame {
            Blame::Input => Status::BadInput,
            Blame::Judge => Status::Failed,
        }
    });
    ExitCode::from(status as u8)
}
