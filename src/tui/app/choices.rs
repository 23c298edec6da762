//! Passes actions to the open dialog, and carries out what is chosen there.

use super::App;
use crate::tui::dialog::prompt::{Prompt, Purpose};
use crate::tui::dialog::{Choice, Dialog, Reply};
use crate::tui::input::action::{Action, FileAction, Run, Show};

impl App {
    pub(super) fn update_dialog(&mut self, action: Action) {
        let is_running = self.notebook().active().is_some();
        let Some(dialog) = &mut self.dialog else {
            return;
        };
        let reply = match (action, dialog) {
            (Action::Run(Run::Interrupt), _) if is_running => return self.interrupt(),
            (Action::Back | Action::Run(Run::Interrupt), _)
            | (Action::Show(Show::Help), Dialog::Help(_)) => Reply::Close,
            (Action::File(FileAction::Quit), _)
            | (Action::File(FileAction::Tour) | Action::Show(Show::Palette), Dialog::Help(_))
            | (
                Action::File(FileAction::Save),
                Dialog::Help(_) | Dialog::Inspector(_) | Dialog::Find(_),
            ) => Reply::Choose(Choice::Act(action)),
            (_, dialog) => dialog.update(action, self.drawn.pager, &mut self.clipboard.text),
        };
        self.take_reply(reply);
    }

    pub(super) fn take_reply(&mut self, reply: Reply) {
        match reply {
            Reply::Stay => {}
            Reply::Copy(text) => self.copy_and_say(text, ""),
            Reply::Close => self.dialog = None,
            Reply::Choose(choice) => {
                self.dialog = None;
                self.choose(choice);
            }
        }
        self.follow_dialog();
    }

    /// Shows, behind the dialog, what is being pointed at in it: a match, or a theme.
    pub(super) fn follow_dialog(&mut self) {
        if let Some(Dialog::Find(find)) = &mut self.dialog {
            find.show_match(&mut self.sheet);
        }
        let tried = self.dialog.as_ref().and_then(Dialog::theme);
        let theme = tried.unwrap_or(&self.preferences.config.theme).to_owned();
        let problems = self.preferences.show_theme(&theme);
        self.report_problems(&problems);
        // An offer that was put off is left for another instance, or the next launch.
        if self.dialog.is_none() {
            self.files.offered = None;
        }
    }

    fn choose(&mut self, choice: Choice) {
        match choice {
            Choice::Nothing => {}
            Choice::Act(action) => self.update(action),
            Choice::Insert(text) => self.insert_in_cell(&text),
            Choice::Title(title) => self.set_title(&title),
            Choice::Theme(name) => self.set_theme(name),
            Choice::Dialect(dialect) => self.set_dialect(dialect),
            Choice::Plot(plot) => self.add_plot(plot),
            Choice::AskRange(function) => self.dialog = Some(Prompt::for_range(&function).into()),
            Choice::Leave(destination) => self.leave(destination),
            Choice::LeaveUnsaved(destination) => self.go(destination),
            Choice::AskName(then) => self.ask_name(then),
            Choice::Save(request) => self.save(request),
            Choice::SaveAsUtf8(request) => {
                self.sheet.notebook.convert_to_utf8();
                self.save(request);
            }
            Choice::Export(format, path, overwrite) => self.export(format, path, overwrite),
            Choice::AskExportName(format, name) => {
                let folder = self.surroundings.working_folder.clone();
                self.dialog = Some(Prompt::new(Purpose::Export(format, folder), &name).into());
            }
            Choice::DiscardRecovered => self.discard_recovered(),
        }
    }
}
