//! A command line of an outside tool.

/// One run of one tool. File names in it are relative, as the YoWASP builds need.
#[derive(Clone, Debug)]
pub struct Step {
    /// What the user is told, such as "Synthesising".
    pub activity: &'static str,
    pub tool: &'static str,
    pub args: Vec<String>,
    /// Words in the log that mean failure, for a tool that may exit with 0 all the same.
    pub alarms: &'static [&'static str],
}

impl Step {
    pub fn new(activity: &'static str, tool: &'static str, args: &[&str]) -> Self {
        Self { activity, tool, args: Vec::new(), alarms: &[] }.with(args)
    }

    /// The same step with more arguments.
    pub fn with(mut self, args: &[&str]) -> Self {
        self.args.extend(args.iter().map(|&arg| arg.to_owned()));
        self
    }

    /// The step as a line for a shell.
    pub fn command_line(&self) -> String {
        let words = [self.tool].into_iter().chain(self.args.iter().map(String::as_str));
        // Only a NUL cannot be quoted, and no path or checked setting holds one.
        shlex::try_join(words).unwrap_or_default()
    }

    /// The first line of `log` that has one of the alarms.
    pub fn alarm<'a>(&self, log: &'a str) -> Option<&'a str> {
        let is_alarming = |line: &&str| line.split([' ', ':', '\r']).any(|word| self.alarms.contains(&word));
        log.lines().find(is_alarming).map(str::trim)
    }

    pub fn log_name(&self) -> String {
        format!("{}.log", self.tool)
    }
}
