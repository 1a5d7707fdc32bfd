//! Every question that the page can ask, with the type of its answer.
//!
//! A question that is listed here and has no `Handler` does not compile.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use throng::{Export, FileRole, FitOptions, OpenOptions, SweepRow};
use throng_core::people::CrossTable;
use throng_core::sweep::Experiment;
use throng_formats::FileKind;
use wasm_bindgen::JsValue;

use crate::messages::{self, Colouring, ColumnOf, Failure, LoadedFile, Who};
use crate::port::to_js;
use crate::worker::{Context, Handler};

pub trait Question: Into<Ask> + Clone + PartialEq + Send + Sync + 'static {
    type Answer: Serialize + DeserializeOwned + Send + Sync;
}

macro_rules! questions {
    ($($(#[$doc:meta])* $name:ident $({ $($field:ident: $type:ty),+ })? -> $answer:ty;)+)
    => {
        /// Any question, as it travels.
        #[derive(Serialize, Deserialize)]
        pub enum Ask {
            $($name($name),)+
        }

        impl Ask {
            pub(crate) fn answer(self, context: Context) -> Result<JsValue, Failure> {
                match self {
                    $(Self::$name(question) => Ok(to_js(&question.answer(context)?)),)+
                }
            }
        }

        $(
            questions!(@declare $(#[$doc])* $name $({ $(pub $field: $type),+ })?);

            impl Question for $name {
                type Answer = $answer;
            }

            impl From<$name> for Ask {
                fn from(question: $name) -> Self {
                    Self::$name(question)
                }
            }
        )+
    };
    (@declare $(#[$doc:meta])* $name:ident) => {
        questions!(@declare $(#[$doc])* $name ;);
    };
    (@declare $(#[$doc:meta])* $name:ident $body:tt) => {
        $(#[$doc])*
        #[derive(Clone, PartialEq, Serialize, Deserialize)]
        pub struct $name $body
    };
}

questions! {
    /// Runs the job, as every question about its result does first.
    Run -> messages::Summary;
    /// The users to draw, and the links to lay them out by.
    Scene -> messages::Scene;
    /// The colours, sizes and links of a snapshot, or else of the final network. Without a column
    /// to size by, a dot's size is its user's degree.
    Paint { colouring: Colouring, size_by: Option<ColumnOf>, snapshot: Option<u16> }
        -> messages::Paint;
    /// All about one user, if there is such a user.
    Card { who: Who, snapshot: Option<u16> } -> Option<messages::Card>;
    /// The user with exactly this id first, then those whose id or names have each of its words.
    Search { text: String } -> messages::Found;
    /// A page of the table of users, whose column 0 is the id. The file's columns come next.
    Users { sort_by: usize, is_falling: bool, page: u32 } -> messages::UserPage;
    /// A page of the communities, largest first.
    Communities { page: u32 } -> Vec<messages::CommunityRow>;
    /// What the community with this label is like, if there is one.
    Makeup { label: String } -> Option<messages::Makeup>;
    /// The links between each two of the largest communities, as rows.
    Mixing -> Vec<Vec<u32>>;
    /// How many users have each two levels of two columns, if those are there.
    Cross { rows: ColumnOf, columns: ColumnOf } -> Option<messages::Crossing>;
    /// How many members of each of the largest communities have each level of a column.
    Breakdown { column: ColumnOf } -> Option<messages::Breakdown>;
    /// The network's measures.
    Measures -> messages::Panel;
    /// Charts over time.
    History -> messages::Panel;
    /// When users are active, who is, and what spread furthest, if there is activity.
    Activity -> Option<messages::ActivityCharts>;
    /// What the user with this id did, and the latest posts that they see.
    Feed { id: String } -> Option<messages::Feed>;
    /// A line for each step in which a post spread.
    Spread { post: u32 } -> Vec<String>;
    /// The recipe of a look-alike of the network, which is a file's.
    Fit { options: FitOptions } -> messages::LookAlike;
    /// A look-alike beside the real figures, if its recipe has them.
    Compare -> Option<messages::Compared>;
    /// The files of a format.
    Files { export: Export } -> messages::FileList;
    /// The columns that can be the label for graph learning.
    Labels -> Vec<String>;
    /// The file of this name, or else all in a zip.
    Download { export: Export, name: Option<String> } -> messages::Download;
    /// The job's row in an experiment's table.
    Figures -> SweepRow;
    /// The table of an experiment on the job, or a zip of that with every data set.
    DownloadExperiment {
        experiment: Experiment, rows: Vec<SweepRow>, export: Export, has_data: bool
    } -> messages::Download;
    /// How the communities in the opened file agree with the ground truth. An empty column is
    /// detected.
    Score { name: String, column: String } -> messages::Scored;
    /// What kind of file this is.
    Identify { file: LoadedFile } -> FileKind;
    /// The kinds of files that were opened together, given what each looks like alone.
    IdentifyTogether { files: Vec<(FileKind, LoadedFile)> } -> Vec<FileKind>;
    /// The job's recipe with the opened file in it.
    Open { role: FileRole, name: String, options: OpenOptions } -> messages::Opened;
    /// People like the rows of the opened table, in the job's recipe or else in a new one.
    Learn { name: String, is_new_recipe: bool } -> messages::Opened;
    /// A lesson, as its code for a link.
    OpenLesson { file: LoadedFile } -> String;
    /// A cross-table of two attributes.
    OpenCrossTable { file: LoadedFile } -> CrossTable;
}
