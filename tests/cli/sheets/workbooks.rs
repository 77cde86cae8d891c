//! Rosters as `.xlsx`, `.xls` and `.ods`.

use super::*;

const CLASS_LIST: [&[&str]; 6] = [
    &["Class list"],
    &[],
    &["Student ID", "Name"],
    &["6501", "ตัวอย่าง หนึ่ง"],
    &["6502", "Example Two"],
    &["6501234567890", "Example Three"],
];
/// The same list.
const XLS: &[u8] = include_bytes!("roster.xls");

/// Each tab is a title and its rows. A cell of digits is stored as a number.
fn xlsx(tabs: &[(&str, &[&[&str]])]) -> Vec<u8> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let cell = |text: &&str| match text.parse::<u64>() {
        Ok(number) => format!("<c><v>{number}.0</v></c>"),
        Err(_) => format!("<c t='inlineStr'><is><t>{text}</t></is></c>"),
    };
    let row =
        |cells: &&[&str]| format!("<row>{}</row>", cells.iter().map(cell).collect::<String>());
    let (mut members, mut titles, mut links) = (Vec::new(), String::new(), String::new());
    for (id, (title, rows)) in (1..).zip(tabs) {
        let rows: String = rows.iter().map(row).collect();
        let tab = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        members.push((format!("xl/worksheets/{id}.xml"), tab));
        titles += &format!("<sheet name='{title}' sheetId='{id}' r:id='r{id}'/>");
        links += &format!(
            "<Relationship Id='r{id}' Type='{RELATIONS}/worksheet' Target='worksheets/{id}.xml'/>"
        );
    }
    let root = format!(
        "<Relationship Id='r' Type='{RELATIONS}/officeDocument' Target='xl/workbook.xml'/>"
    );
    let workbook = format!("<workbook xmlns:r='{RELATIONS}'><sheets>{titles}</sheets></workbook>");
    members.extend([
        ("_rels/.rels".into(), format!("<Relationships>{root}</Relationships>")),
        ("xl/_rels/workbook.xml.rels".into(), format!("<Relationships>{links}</Relationships>")),
        ("xl/workbook.xml".into(), workbook),
    ]);
    zip(&members)
}

/// `last_rows` is XML that follows the rows.
fn ods(rows: &[&[&str]], last_rows: &str) -> Vec<u8> {
    let cell = |text: &&str| {
        let value = match text.parse::<u64>() {
            Ok(number) => format!("office:value-type='float' office:value='{number}'"),
            Err(_) => "office:value-type='string'".into(),
        };
        format!("<table:table-cell {value}><text:p>{text}</text:p></table:table-cell>")
    };
    let row = |cells: &&[&str]| {
        format!("<table:table-row>{}</table:table-row>", cells.iter().map(cell).collect::<String>())
    };
    let rows: String = rows.iter().map(row).collect();
    let content = format!(
        "<office:document-content><table:table table:name='Class'>{rows}{last_rows}</table:table>\
         </office:document-content>"
    );
    zip(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ])
}

/// A block of an `.ods` file that fills most of a tab with one cell.
fn repeated(cell_attributes: &str) -> String {
    format!(
        "<table:table-row table:number-rows-repeated='90000'>\
         <table:table-cell table:number-columns-repeated='1000' {cell_attributes}/>\
         </table:table-row>"
    )
}

#[test]
fn a_roster_may_be_a_workbook_and_its_numbers_stay_whole() {
    let workbooks =
        [xlsx(&[("Class", &CLASS_LIST)]), XLS.to_vec(), ods(&CLASS_LIST, &repeated(""))];
    for workbook in workbooks {
        let (students, warnings) = listed(&["6501"], workbook);
        assert_eq!(
            students,
            ["6501 ตัวอย่าง หนึ่ง", "6502 Example Two", "6501234567890 Example Three"]
        );
        assert_eq!(warnings, "");
    }
}

#[test]
fn the_first_tab_with_a_list_is_read_and_any_other_list_is_named() {
    let workbook = xlsx(&[
        ("Notes", &[&["Autumn term"]]),
        ("Section 1", &[&["id", "name"], &["1", "A"]]),
        ("Section 2", &[&["id", "name"], &["2", "B"]]),
    ]);
    let (students, warnings) = listed(&["1"], workbook);
    assert_eq!(students, ["1 A"]);
    mentions(&warnings, &["\"Section 1\" was read, and \"Section 2\" was not"]);
}

#[test]
fn a_workbook_that_is_damaged_or_past_a_limit_is_refused() {
    let course = Course::sum("");
    let filled_block = repeated("office:value-type='float' office:value='1'");
    let cases = [
        (XLS[..1000].to_vec(), "cannot be read as .xlsx, .xls or .ods"),
        (zip(&[("essay.txt", "")]), "cannot be read as .xlsx, .xls or .ods"),
        (ods(&CLASS_LIST, &filled_block), "more than the limit of 2000000 cells"),
        (zip(&[("xl/workbook.xml", vec![b' '; 65 << 20])]), "over the limit of 64 MiB"),
    ];
    for (workbook, cause) in cases {
        course.write("roster.xlsx", workbook);
        let ran = course.judge(&["grade", "class", "--roster", "roster.xlsx"]);
        ran.refused(&["roster.xlsx", cause, "CSV UTF-8"]);
    }
}

#[test]
fn a_gradebook_as_a_workbook_is_refused_since_no_platform_would_take_it_back() {
    let ran = grade_with(&Course::sum(""), XLS, &[]);
    ran.refused(&["is a workbook, and Moodle and Canvas take marks only as CSV"]);
}
