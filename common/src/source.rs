//! A spec file as text, and places in it. The text is UTF-8 with `\n` line ends and no byte-order
//! mark, however the file was saved.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};
use std::{fmt, io};

use shiftwork_runtime::__private::{File, LineTable};

use crate::Collect;
use crate::files::{Files, SizeLimit, normalized};
use crate::saved::{Decoded, saved_offsets};

/// A decoded spec file. Clones share the text.
#[derive(Clone)]
pub struct Source(Arc<Contents>);

struct Contents {
    name: String,
    text: String,
    /// It is made when a line is first asked for.
    lines: OnceLock<LineTable>,
    stray_bytes: Vec<usize>,
    saved: Vec<u8>,
    /// The part of `saved` that each file gave.
    files_saved: Vec<Range<usize>>,
    /// The offset in `saved` for each offset in `text`. Only editing tools ask for it.
    saved_offsets: OnceLock<Vec<usize>>,
    origin: Option<Origin>,
}

/// Where a file was found.
#[derive(Clone)]
struct Origin {
    files: Arc<dyn Files>,
    path: PathBuf,
    /// Its path from the folder of the outermost file.
    relative_path: String,
    /// The offset of each `%include` on the way from the outermost file to this one.
    included_at: Vec<usize>,
    /// The paths of all files that the outermost one has asked for, directly or not.
    asked: Arc<Mutex<Vec<PathBuf>>>,
}

impl Source {
    /// Decodes a file in any [`Encoding`](shiftwork_runtime::Encoding). A byte that is not UTF-8 is read as Latin-1.
    pub fn new(name: impl Into<String>, bytes: impl AsRef<[u8]>) -> Self {
        Self::joined(name, &[bytes])
    }

    /// Decodes the file at `path`. The files that it includes come from `files`.
    pub fn among(files: Arc<dyn Files>, path: &Path, bytes: impl AsRef<[u8]>) -> Self {
        let relative_path = path.file_name().unwrap_or_default().display().to_string();
        let (included_at, asked) = Default::default();
        let origin = Origin { files, path: path.into(), relative_path, included_at, asked };
        Self::decode(path.display().to_string(), &[bytes.as_ref()], Some(origin))
    }

    /// Decodes several files in a row, each with an encoding of its own.
    pub(crate) fn joined(name: impl Into<String>, files: &[impl AsRef<[u8]>]) -> Self {
        Self::decode(name.into(), &files.iter().map(AsRef::as_ref).collect_vec(), None)
    }

    fn decode(name: String, files: &[&[u8]], origin: Option<Origin>) -> Self {
        let (mut decoded, mut saved, mut files_saved) =
            (Decoded::default(), Vec::new(), Vec::new());
        for &file in files {
            decoded.push(file);
            files_saved.push(saved.len()..saved.len() + file.len());
            saved.extend(file);
        }
        let Decoded { text, stray_bytes } = decoded;
        Self(Arc::new(Contents {
            name,
            text,
            lines: OnceLock::new(),
            stray_bytes,
            saved,
            files_saved,
            saved_offsets: OnceLock::new(),
            origin,
        }))
    }

    /// Another version of the same file.
    #[cfg(feature = "cli")]
    pub fn with_bytes(&self, bytes: &[u8]) -> Self {
        Self::decode(self.0.name.clone(), &[bytes], self.0.origin.clone())
    }

    /// Whether another file includes it.
    pub fn is_included(&self) -> bool {
        self.0.origin.as_ref().is_some_and(|origin| !origin.included_at.is_empty())
    }

    /// Its path, if it is a file.
    pub fn path(&self) -> Option<&Path> {
        Some(&self.0.origin.as_ref()?.path)
    }

    /// The paths of the files that it has included so far, directly or not, and of those that it
    /// has failed to. Programs watch these, and never write over them.
    pub fn included_paths(&self) -> Vec<PathBuf> {
        let asked = self.0.origin.as_ref().map(|origin| origin.asked.lock());
        asked.map_or(Vec::new(), |asked| asked.unwrap_or_else(PoisonError::into_inner).clone())
    }

    /// A name that is the same for all ways to reach the file at `path`, which starts at this
    /// file's folder. Without a `path`, it is this file's own.
    pub fn identity(&self, path: Option<&str>) -> Option<PathBuf> {
        let Origin { files, path: own, .. } = self.0.origin.as_ref()?;
        Some(files.identity(&path.map_or(own.clone(), |path| own.with_file_name(path))))
    }

    /// The most bytes that it may have together with the files that it includes.
    pub fn size_limit(&self) -> SizeLimit {
        self.0.origin.as_ref().map(|origin| origin.files.limit()).unwrap_or_default()
    }

    /// Reads the file at `path`, which starts at this file's folder and is included at `offset`.
    pub fn include(&self, path: &str, offset: usize) -> io::Result<Self> {
        let Some(own) = &self.0.origin else {
            let message = "the text that includes it was not read from a file";
            return Err(io::Error::new(io::ErrorKind::Unsupported, message));
        };
        let relative_path = normalized(&Path::new(&own.relative_path).with_file_name(path));
        let origin = Origin {
            files: own.files.clone(),
            path: own.path.with_file_name(path),
            relative_path: relative_path.display().to_string().replace('\\', "/"),
            included_at: [&own.included_at[..], &[offset]].concat(),
            asked: own.asked.clone(),
        };
        own.asked.lock().unwrap_or_else(PoisonError::into_inner).push(origin.path.clone());
        let bytes = own.files.read(&origin.path)?;
        Ok(Self::decode(origin.path.display().to_string(), &[&bytes], Some(origin)))
    }

    /// The path, as the user gave it.
    pub fn name(&self) -> &str {
        &self.0.name
    }

    /// The last part of the path, or for an included file its path from the folder of the outermost
    /// one. Generated code uses it, so as not to depend on where that folder is.
    pub fn file_name(&self) -> &str {
        match &self.0.origin {
            Some(origin) if self.is_included() => &origin.relative_path,
            _ => self.name().rsplit(['/', '\\']).next().unwrap_or_default(),
        }
    }

    /// The decoded text, which all offsets into a spec refer to.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// The bytes of the file as it was saved.
    pub fn saved_bytes(&self) -> &[u8] {
        &self.0.saved
    }

    /// Where the character at `offset` starts in the saved bytes. For a newline that was saved as
    /// CRLF, that is at the CR.
    pub fn saved_offset(&self, offset: usize) -> usize {
        self.saved_offsets().get(offset).copied().unwrap_or(self.0.saved.len())
    }

    /// The offset in the text of the first character that starts at or after `saved_offset`.
    pub fn offset_of_saved(&self, saved_offset: usize) -> usize {
        self.saved_offsets().partition_point(|&saved| saved < saved_offset)
    }

    fn saved_offsets(&self) -> &[usize] {
        let in_file = |file: &Range<usize>| {
            let start = file.start;
            saved_offsets(&self.0.saved[file.clone()]).into_iter().map(move |at| start + at)
        };
        self.0
            .saved_offsets
            .get_or_init(|| self.0.files_saved.iter().flat_map(in_file).collect_vec())
    }

    /// Whether the character at `offset` was a single byte that is not UTF-8.
    pub fn is_stray_byte(&self, offset: usize) -> bool {
        self.0.stray_bytes.binary_search(&offset).is_ok()
    }

    /// The line that holds `offset`, from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.lines().line_of(offset)
    }

    fn lines(&self) -> &LineTable {
        self.0.lines.get_or_init(|| LineTable::new(self.text().as_bytes()))
    }

    /// The place of `range`, widened to whole characters and clipped to the text.
    pub fn at(&self, range: Range<usize>) -> Location {
        let text = self.text();
        let mut start = range.start.min(text.len());
        let mut end = range.end.clamp(start, text.len());
        while !text.is_char_boundary(start) {
            start -= 1;
        }
        while !text.is_char_boundary(end) {
            end += 1;
        }
        Location { source: self.clone(), range: start..end }
    }

    /// The file as a message shows it.
    pub(crate) fn as_file(&self) -> File<'_> {
        File { name: self.name(), bytes: self.text().as_bytes(), lines: self.lines() }
    }
}

impl PartialEq for Source {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl fmt::Debug for Source {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

/// A stretch of a spec file.
#[derive(Clone, Debug, PartialEq)]
pub struct Location {
    /// The file.
    pub source: Source,
    /// Offsets into the file's decoded text.
    pub range: Range<usize>,
}

impl Location {
    /// The text here.
    pub fn text(&self) -> &str {
        &self.source.text()[self.range.clone()]
    }

    /// The same stretch in the file as it was saved.
    pub fn saved_range(&self) -> Range<usize> {
        self.source.saved_offset(self.range.start)..self.source.saved_offset(self.range.end)
    }

    /// The line of the first character, from 1.
    pub fn line(&self) -> usize {
        self.source.line(self.range.start)
    }

    /// The column of the first character, in characters from 1.
    pub fn column(&self) -> usize {
        self.source.lines().position(self.source.text().as_bytes(), self.range.start).column
    }

    /// A key by which places sort as if each included file stood where it is included.
    pub fn order(&self) -> Vec<usize> {
        let outer = self.source.0.origin.as_ref().map_or(&[][..], |origin| &origin.included_at);
        [outer, &[self.range.start]].concat()
    }

    /// A part of this place, by offsets into [`text`](Self::text).
    pub fn part(&self, range: Range<usize>) -> Location {
        self.source.at(self.range.start + range.start..self.range.start + range.end)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::SizeLimit;

    #[test]
    fn every_way_of_saving_a_file_gives_the_same_text() {
        let clean = "%%\né x\n";
        let little = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let variants: [Vec<u8>; 8] = [
            "\u{feff}%%\né x\n".into(),
            "%%\r\né x\r\n".into(),
            "%%\ré x\r".into(),
            b"%%\n\xe9 x\n".into(),
            little("\u{feff}%%\r\né x\r\n"),
            big("\u{feff}%%\né x\n"),
            little(clean),
            big(clean),
        ];
        for bytes in variants {
            assert_eq!(Source::new("a.l", &bytes).text(), clean, "{bytes:?}");
        }
    }

    #[test]
    fn a_file_with_no_end_is_refused_at_the_limit() {
        assert_eq!(SizeLimit(3).read(&b"abc"[..]).unwrap(), b"abc");
        assert_eq!(
            SizeLimit(3).read(io::repeat(0)).unwrap_err().kind(),
            io::ErrorKind::FileTooLarge
        );
    }

    #[test]
    fn columns_count_characters() {
        let place = Source::new("a.l", "x\n€é y").at(8..9);
        assert_eq!((place.text(), place.line(), place.column()), ("y", 2, 4));
    }
}
