//! Getting an account, signing in, and looking after it.

use crate::harness::*;
use crate::running::Site;

#[test]
fn a_sign_in_lasts_until_signing_out() {
    let course = Course::sum("");
    let site = Site::start(&course);
    let browser = site.student("example-a").signed_in();
    mentions(&browser.get("/nowhere").text(), &["Sign out"]);
    assert_eq!(browser.post_form("/sign-out", &[]).status, 303);
    assert!(!browser.get("/nowhere").text().contains("Sign out"));
}
