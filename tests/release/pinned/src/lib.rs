//! Generated modules for the runtime's examples.

shiftwork_runtime::include_parser!(#[allow(missing_docs)] pub calc);
shiftwork_runtime::include_parser!(#[allow(missing_docs)] pub lists);
shiftwork_runtime::include_scanner!(#[allow(missing_docs)] pub words);
