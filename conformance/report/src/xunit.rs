//! Writes JUnit XML that suits the strictest schema in use, that of Jenkins' xUnit plugin.

use pngcert_support::Error;
use quick_xml::{
    Writer,
    events::{BytesDecl, BytesText, Event},
};
use std::io;

/// Readers parse `time`, and show NaN without it. Reports hold no timings, so that the same input gives the same report.
const TIME: (&str, &str) = ("time", "0");

/// Its texts have to be printable, but for line ends.
pub struct Test {
    pub name: String,
    pub class: String,
    pub result: TestResult,
}

pub enum TestResult {
    Passed,
    /// Passed, with a remark.
    Noted(String),
    Skipped(String),
    Failed {
        message: String,
        details: String,
    },
    /// The test could not be made.
    Error {
        message: String,
        details: String,
    },
}

/// The property that names this version of pngcert.
pub const VERSION: (&str, &str) = ("pngcert", pngcert_runner::results::VERSION);

pub fn document(title: &str, properties: &[(&str, &str)], tests: &[Test]) -> Result<String, Error> {
    let count =
        |is_counted: fn(&TestResult) -> bool| tests.iter().filter(|test| is_counted(&test.result)).count().to_string();
    let total = count(|_| true);
    let skipped = count(|result| matches!(result, TestResult::Skipped(_)));
    let failures = count(|result| matches!(result, TestResult::Failed { .. }));
    let errors = count(|result| matches!(result, TestResult::Error { .. }));
    // The schema allows `skipped` on a suite, and not on the root.
    let root = [("name", "pngcert"), ("tests", &total), ("failures", &failures), ("errors", &errors), TIME];
    let suite =
        [("name", title), ("tests", &total), ("skipped", &skipped), ("errors", &errors), ("failures", &failures), TIME];

    let mut out = Writer::new_with_indent(Vec::new(), b' ', 4);
    out.write_event(Event::Decl(BytesDecl::new("1.0", Some("UTF-8"), None))).map_err(Error::new)?;
    let write_suite = |out: &mut Writer<Vec<u8>>| {
        out.create_element("testsuite").with_attributes(suite).write_inner_content(|out| {
            write_properties(out, properties)?;
            tests.iter().try_for_each(|test| write_test(out, test))
        })?;
        Ok(())
    };
    out.create_element("testsuites").with_attributes(root).write_inner_content(write_suite).map_err(Error::new)?;
    Ok(String::from_utf8(out.into_inner()).map_err(Error::new)? + "\n")
}

fn write_properties(out: &mut Writer<Vec<u8>>, properties: &[(&str, &str)]) -> io::Result<()> {
    out.create_element("properties").write_inner_content(|out| {
        for &(name, value) in properties {
            out.create_element("property").with_attributes([("name", name), ("value", value)]).write_empty()?;
        }
        Ok(())
    })?;
    Ok(())
}

fn write_test(out: &mut Writer<Vec<u8>>, test: &Test) -> io::Result<()> {
    // Some readers show an element's text alone, so that has the message too.
    let whole = |message: &str, details: &str| {
        if details.contains(message) { details.to_string() } else { format!("{message}\n{details}") }
    };
    let case =
        out.create_element("testcase").with_attributes([("name", &*test.name), ("classname", &*test.class), TIME]);
    let (element, message, text) = match &test.result {
        TestResult::Passed => return case.write_empty().map(drop),
        TestResult::Noted(remark) => ("system-out", None, remark.clone()),
        TestResult::Skipped(reason) => ("skipped", Some(reason), reason.clone()),
        TestResult::Failed { message, details } => ("failure", Some(message), whole(message, details)),
        TestResult::Error { message, details } => ("error", Some(message), whole(message, details)),
    };
    let attributes = message.map(|message| ("message", message.as_str()));
    case.write_inner_content(|out| {
        out.create_element(element).with_attributes(attributes).write_text_content(BytesText::new(&text)).map(drop)
    })?;
    Ok(())
}
