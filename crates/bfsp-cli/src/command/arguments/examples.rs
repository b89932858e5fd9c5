//! The examples at the end of each `--help`.

pub const OVERVIEW: &str = "\
Examples:
  bfsp-cli board                                   plan in the browser
  bfsp-cli sample orders.xlsx                      a workbook to fill in
  bfsp-cli solve orders.xlsx --output plan.html    the best order, as a printable report
  bfsp-cli check orders.xlsx                       how each sheet and column is read
  bfsp-cli evaluate orders.xlsx                    what the file's own order costs
  bfsp-cli explain orders.xlsx J7                  why an order is late
  bfsp-cli promise orders.xlsx J9                  when a new order can be ready
  bfsp-cli what-if orders.xlsx                     where a buffer or more speed would pay
  bfsp-cli solve ta001-s2 --json                   a benchmark instance, for a script

Exit codes: 0 a schedule, 2 bad input or usage, 130 interrupted, 1 anything else.";

#[cfg(feature = "board")]
pub const BOARD: &str = "\
Examples:
  bfsp-cli board
  bfsp-cli board orders.xlsx
  bfsp-cli board orders.csv --shifts shifts.csv --no-open --port 8080";

pub const SOLVE: &str = "\
Examples:
  bfsp-cli solve orders.xlsx --output plan.html --output plan.xlsx
  bfsp-cli solve orders.csv --start 2026-03-02T06:00 --unit minutes --time-limit 10
  bfsp-cli solve orders.csv --objective weighted-tardiness --sequence J3,J1,J2
  bfsp-cli solve orders.csv --buffers 0,2,unlimited --changeovers changeovers.csv --frozen J3,J1
  bfsp-cli solve orders.csv --start 2026-03-02T06:00 --unit minutes --shifts shifts.csv
  bfsp-cli solve orders.xlsx --replan plan.json --now 2026-03-02T10:30 --output plan.json
  bfsp-cli solve orders.csv --progress progress.csv --now 2026-03-03T06:00 --pin J3=5
  bfsp-cli solve monday.xlsx --output tuesday.xlsx
  bfsp-cli solve orders.csv --objective late-jobs --then makespan
  bfsp-cli solve ta021-s2 --method exact --time-limit none --checkpoint proof.bin
  bfsp-cli solve ta071-s1 --method search --work-limit 5M --threads 2 --seed 7
  bfsp-cli solve n12m5r3-s2 --method classic --initial pw --json

Ctrl-C prints and writes the best schedule so far, and exits with 130.";

pub const CHECK: &str = "\
Examples:
  bfsp-cli check orders.xlsx
  bfsp-cli check orders.xlsx --per-unit --start 2026-03-02T06:00 --write-settings orders.xlsx
  bfsp-cli check orders.csv --unit minutes --objective makespan --write-settings settings.csv

It takes the flags of solve, and solves nothing. It exits with 2 if the input is refused.";

pub const EVALUATE: &str = "\
Examples:
  bfsp-cli evaluate orders.xlsx                          the file's own order
  bfsp-cli evaluate orders.csv --sequence J3,J1,J2 --output chart.svg
  bfsp-cli evaluate orders.csv --sequence-file order.txt
  bfsp-cli evaluate orders.csv --schedule plan.json      check what solve saved
  bfsp-cli evaluate orders.csv --buffers 1 --downtime repairs.csv";

pub const MERGE: &str = "\
Examples:
  bfsp-cli solve ta031-s3 --part 3/16 --checkpoint part-3.bin --time-limit none
  bfsp-cli merge ta031-s3 part-*.bin --json

Give the shop as it was given to solve. The result is optimal only if every part is there and closed;
otherwise it names the parts that are still to run.";

pub const WHAT_IF: &str = "\
Examples:
  bfsp-cli what-if orders.xlsx
  bfsp-cli what-if orders.csv --buffers 0,2,unlimited --objective makespan --time-limit 10
  bfsp-cli what-if ta031-s2 --work-limit 20M --threads 2 --json

The line is solved as it is, with one more buffer place at each gap, and with each machine 10% faster:
its processing times are multiplied by 0.9, and its changeovers stay. The limits are for all runs
together. Ctrl-C prints what is known so far, and exits with 130.";

pub const EXPLAIN: &str = "\
Examples:
  bfsp-cli explain orders.xlsx J7
  bfsp-cli explain orders.xlsx J7 --schedule plan.json --output rescue.xlsx
  bfsp-cli explain orders.csv J7 --schedule plan.xlsx --progress progress.csv --now 2026-03-03T06:00

The limits are for all runs together. Ctrl-C prints what is known so far, and exits with 130.";

pub const PROMISE: &str = "\
Examples:
  bfsp-cli promise orders.xlsx J9
  bfsp-cli promise orders.xlsx J9 --schedule plan.json --now 2026-03-02T10:30 --output new.xlsx
  bfsp-cli promise orders.csv J9 --time-limit 10 --json

The job must be in the input; the plan may lack it. The limits are for all runs together. Ctrl-C prints
what is known so far, and exits with 130.";

pub const GENERATE: &str = "\
Examples:
  bfsp-cli generate ta001-s2      Taillard's first instance, with due dates by scenario 2
  bfsp-cli generate n12m5r3-s2    12 jobs, 5 machines, replicate 3
  bfsp-cli generate --jobs 200 --machines 10 --seed 42 --scenario 1 > shop.csv";

pub const CONVERT: &str = "\
Examples:
  bfsp-cli convert orders.xlsx --output shop.csv
  bfsp-cli convert tai20_5.txt --instance 2 --scenario 1 --output shop.json
  bfsp-cli convert orders.csv --changeovers changeovers.csv --buffers 1 --output line.xlsx
  bfsp-cli convert orders.xlsx --replan plan.json --now 270 --output rest.json
  bfsp-cli convert shop.csv --to reldue --output -";

pub const SAMPLE: &str = "\
Examples:
  bfsp-cli sample orders.xlsx
  bfsp-cli sample orders.xlsx --line
  bfsp-cli sample orders.csv";

pub const COMPLETIONS: &str = "\
Examples:
  bfsp-cli completions bash > ~/.local/share/bash-completion/completions/bfsp-cli
  bfsp-cli completions zsh > ~/.zfunc/_bfsp-cli
  bfsp-cli completions fish > ~/.config/fish/completions/bfsp-cli.fish";
