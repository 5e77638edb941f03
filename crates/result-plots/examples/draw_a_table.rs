//! Writes a small table of made-up error rates into a temporary folder, and draws it there in all three formats.

use result_plots::{Options, Target, draw};

const TABLE: &str = "\
decoder,ebn0_db,frames,frame_errors,undetected_errors,bit_errors,fer,fer_low,fer_high,ber,mean_iterations
min-sum,1,1000,100,0,640,0.1,0.082,0.12,0.01,20
min-sum,2,10000,100,0,640,0.01,0.0081,0.012,0.001,8
sum-product,1,2000,100,0,640,0.05,0.041,0.06,0.005,16
sum-product,2,25000,100,0,640,0.004,0.0033,0.0049,0.0004,6
";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let folder = tempfile::tempdir()?.keep();
    std::fs::write(folder.join("fer.csv"), TABLE)?;

    let mut options = Options::default();
    options.title = Some("Two check-node rules".to_owned());
    for name in ["figure.svg", "figure.pdf", "figure.tex"] {
        let target = Target::from_path(folder.join(name))?;
        let files = draw(&[&folder], &target, &options)?;
        println!("{}", files[0].display());
    }
    Ok(())
}
