//! Flags and help that are made from the tables of keys, so that a new key or decoder kind needs no edit here.

use std::fmt::Write;
use std::marker::PhantomData;

use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};
use polar_codec::keys::Key;
use polar_codec::{Code, Kind};
use sim_runner::Experiment;

/// The keys whose flags `--help` lists under one heading.
pub(crate) trait HelpSection {
    const HEADING: &str;

    fn keys() -> Vec<Key>;
}

#[derive(Clone, Debug)]
pub(crate) struct CodeKeys;

impl HelpSection for CodeKeys {
    const HEADING: &str = "Code";

    fn keys() -> Vec<Key> {
        Code::KEYS.to_vec()
    }
}

#[derive(Debug)]
pub(crate) struct ChannelKeys;

impl HelpSection for ChannelKeys {
    const HEADING: &str = "Channel";

    fn keys() -> Vec<Key> {
        Experiment::CHANNEL_KEYS.to_vec()
    }
}

#[derive(Debug)]
pub(crate) struct StopKeys;

impl HelpSection for StopKeys {
    const HEADING: &str = "Method and limits";

    fn keys() -> Vec<Key> {
        [Experiment::STOP_KEYS, Experiment::RUN_KEYS].concat()
    }
}

#[derive(Debug)]
pub(crate) struct StudyKeys;

impl HelpSection for StudyKeys {
    const HEADING: &str = "Study";

    /// The seed is left out, because each command that draws frames declares `--seed` itself.
    fn keys() -> Vec<Key> {
        Experiment::TOP_KEYS.iter().copied().filter(|key| key.name != "seed").collect()
    }
}

/// The flags of one section that the user gave. They stay text here, so that flags and files get the same checks.
#[derive(Clone, Debug)]
pub(crate) struct KeyFlags<S>(Vec<(String, String)>, PhantomData<S>);

impl<S> KeyFlags<S> {
    /// Each flag's name without dashes, and its value.
    pub fn flags(&self) -> Vec<(&str, &str)> {
        self.0.iter().map(|(name, value)| (name.as_str(), value.as_str())).collect()
    }
}

impl<S: HelpSection> Args for KeyFlags<S> {
    fn augment_args(command: Command) -> Command {
        command.args(S::keys().iter().map(|key| {
            let flag =
                Arg::new(key.flag()).long(key.flag()).help(key.help).help_heading(S::HEADING);
            match key.value_name {
                // A list of points may start with a minus sign, yet clap does not see it as a negative number.
                Some(name) => flag.value_name(name).allow_hyphen_values(name == "POINTS"),
                None => flag.action(ArgAction::Set).num_args(0).default_missing_value("true"),
            }
        }))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl<S: HelpSection> FromArgMatches for KeyFlags<S> {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let given = |key: &Key| Some((key.flag(), matches.get_one::<String>(&key.flag())?.clone()));
        Ok(Self(S::keys().iter().filter_map(given).collect(), PhantomData))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|flags| *self = flags)
    }
}

/// The short help of `--decoder`.
pub(crate) fn decoder_help() -> String {
    let names: Vec<&str> = Kind::all().iter().map(Kind::name).collect();
    format!("KIND[:key=value,...]. Kinds: {}", names.join(", "))
}

/// The long help of `--decoder`: each kind, with its keys and their defaults.
pub(crate) fn decoder_long_help() -> String {
    let mut help = "KIND[:key=value,...]. Every kind also takes label=TEXT.\n".to_owned();
    for (index, kind) in Kind::all().iter().enumerate() {
        _ = write!(help, "\n{}: {}", kind.name(), kind.help());
        let mut keys = kind.keys();
        let shares_keys = |other: &&Kind| other.keys().len() > 1 && keys.starts_with(other.keys());
        let earlier = Kind::all()[..index].iter().rev().filter(shares_keys);
        if let Some(base) = earlier.max_by_key(|other| other.keys().len()) {
            _ = write!(help, "\n  the keys of {}", base.name());
            keys = &keys[base.keys().len()..];
        }
        for key in keys {
            let default = key.default.as_ref().map_or(String::new(), |value| format!("={value}"));
            _ = write!(help, "\n  {:<22} {}", key.name.to_owned() + &default, key.help);
        }
    }
    help
}
