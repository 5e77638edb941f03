//! Prints the lowest frame error rate that each decoder reached in a result folder.

use result_tables::Results;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let results = Results::read(std::env::args_os().nth(1).ok_or("name a result folder")?)?;
    println!("{}", results.title);
    for curve in results.fer.chunk_by(|a, b| (&a.code, &a.decoder) == (&b.code, &b.decoder)) {
        let with_errors = curve.iter().filter(|row| row.fer > 0.0);
        if let Some(row) = with_errors.min_by(|a, b| a.fer.total_cmp(&b.fer)) {
            let (at_least, point) = (
                if row.lower_limit { "at least " } else { "" },
                results.channel.describe(row.point),
            );
            println!("{} {}: {at_least}{:.2e} at {point}", row.code, row.decoder, row.fer);
        }
    }
    Ok(())
}
