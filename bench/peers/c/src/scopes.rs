//! The C11 grammar's `Scopes` for `include/c11.h`, so that every parser keeps the same table.

include!(concat!(env!("OUT_DIR"), "/scopes.rs"));

/// # Safety
///
/// The arguments are those of a token of a text that outlives the scopes.
unsafe fn text<'a>(name: *const u8, length: usize) -> &'a str {
    unsafe { std::str::from_utf8_unchecked(std::slice::from_raw_parts(name, length)) }
}

#[unsafe(no_mangle)]
extern "C" fn c11_new() -> Box<Scopes<'static>> {
    Box::default()
}

#[unsafe(no_mangle)]
extern "C" fn c11_finish(scopes: Box<Scopes<'_>>) -> u64 {
    bench_work::typedefs(scopes.typedefs())
}

#[unsafe(no_mangle)]
unsafe extern "C" fn c11_is_typedef(scopes: &Scopes<'_>, name: *const u8, length: usize) -> bool {
    scopes.is_typedef(unsafe { text(name, length) })
}

macro_rules! export {
    ($($plain:ident)*; $($named:ident)*) => {
        $(#[unsafe(export_name = concat!("c11_", stringify!($plain)))]
        extern "C" fn $plain(scopes: &mut Scopes<'_>) {
            scopes.$plain();
        })*

        $(#[unsafe(export_name = concat!("c11_", stringify!($named)))]
        unsafe extern "C" fn $named(scopes: &mut Scopes<'_>, name: *const u8, length: usize) {
            scopes.$named(unsafe { text(name, length) });
        })*
    };
}

export!(
    enter leave leave_prototype begin_typedef end_declaration;
    declare declare_ordinary keep_parameters enter_function
);
