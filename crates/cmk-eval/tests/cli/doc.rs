//! `cmk-eval doc`.

use pretty_assertions::assert_eq;

use crate::support::Scratch;

const MODULE: &str = "#[=[.rst:
FindBell
--------

Use :command:`find_package`, as in `the guide <Bell Guide_>`_::

  find_package(Bell) # :not:`a role`

.. _`Bell Guide`: elsewhere

.. versionadded:: 2.0
#]=]
set(Bell_FOUND TRUE) # not documentation
#.rst:
# .. note:: Rings :variable:`<Name>_FOUND`.
#
# .. code-block:: cmake
#   :caption: Hidden
#
#   ring()
";

#[test]
fn both_forms_of_comment_become_plain_text() {
    let scratch = Scratch::with(&[("cmake/FindBell.cmake", MODULE)]);
    let expected = "FindBell
--------

Use ``find_package()``, as in the guide:

  find_package(Bell) # :not:`a role`

New in version 2.0.

Note: Rings ``<Name>_FOUND``.

  ring()
";
    assert_eq!(scratch.run(&["doc", "cmake/FindBell.cmake"]).exits(0).stdout, expected);
    assert_eq!(
        scratch.run(&["doc", "Bell", "-DCMAKE_MODULE_PATH=cmake"]).exits(0).stdout,
        expected
    );
}

#[test]
fn a_missing_module_or_comment_is_an_error() {
    let scratch = Scratch::with(&[("Bare.cmake", "set(x 1)\n")]);
    scratch.run(&["doc", "Bare.cmake"]).exits(1).complains("has no documentation");
    scratch.run(&["doc", "Absent"]).exits(1).complains("there is no module Absent");
}
