//! As `fuzz/run` builds it, a target under libFuzzer. Otherwise it checks one saved input:
//! `cargo run -p bfsp-fuzz -- TARGET FILE`.

#![cfg_attr(libfuzzer, no_main)]

use std::{env, fs};

use bfsp_fuzz::Target;

#[cfg(libfuzzer)]
static TARGET: std::sync::LazyLock<Target> =
    std::sync::LazyLock::new(|| Target::named(&env::var("BFSP_FUZZ_TARGET").unwrap()));

#[cfg(libfuzzer)]
libfuzzer_sys::fuzz_target!(
    init: {
        // libFuzzer's own hook would also abort at a panic that is caught.
        drop(std::panic::take_hook());
        let corpus = env::var("BFSP_FUZZ_CORPUS").unwrap();
        for (number, seed) in TARGET.seeds().iter().enumerate() {
            fs::write(format!("{corpus}/seed-{number}"), seed).unwrap();
        }
    },
    |input: &[u8]| {
        TARGET.check(input);
    }
);

#[cfg(not(libfuzzer))]
fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, target, file] = &Vec::from_iter(env::args())[..] else {
        return Err("give a target and a file".into());
    };
    let is_accepted = Target::named(target).check(&fs::read(file)?);
    println!("{}", if is_accepted { "accepted" } else { "refused" });
    Ok(())
}
