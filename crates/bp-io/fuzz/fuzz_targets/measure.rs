//! Numbers, units and stock: no text panics, and a short number survives printing.
#![no_main]

use bp_io::{Measure, Stock};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let _ = text.parse::<Stock>();
    let Ok(measure) = text.parse::<Measure>() else { return };
    let printed = measure.to_string();
    if printed.len() < 15 {
        let again = printed.parse::<Measure>().map(|measure| measure.to_string());
        assert_eq!(again, Ok(printed));
    }
});
