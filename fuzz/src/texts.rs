//! Shops as text: tables, the benchmark layouts and JSON.

use bfsp_model::files::{Format, ReadOptions, Shape, TimeUnit};

use crate::Target;
use crate::reading::{START, as_files, check_shop, with_file};

const ROUTINGS: &[u8] = b"Product,Cut,Weld\na,5,3\nb,2,6\n1,4,4\n";

pub const TABLES: Target = Target {
    name: "tables",
    variants: 7,
    files: |_| {
        as_files(&[
            "job,M1,M2,qty,due,weight,release,family\na,5,3,2,12,2,0,red\nb,2,6,1,10,1,4,red\n",
            "Plan\nStart;2026-03-02 06:00\njob;Cut [h];Weld (min);Qty;due;weight;ready\n\
             \"a;b\";1,5;0:30;4;13.03.2026;2;0\nc;2;1h 5m;1;2026-03-04T10:00Z;;\nTotal;3,5;;5",
            "Machine,a,b,Total\nCut,5,2,7\nWeld,3,6,9\nDue,12,10,\nQty,1,2,\n",
            "job\tstep\tmachine\ttime\tdue\na\t1\tCut\t5\t9\n\t2\tWeld\t3\t\n\
             b\t2\tWeld\t1\t4\nb\t1\tCut\t2\t4\n",
            "sep=|\n|Times||\nNo|Fräse|Foo (psi)|Due date|Due time\n|min/pc|||\n\
             1|5|3|46094|14:30\n2|2|6|46095|\n3|1|1|-|\n\nCapacity|8|8\n* a note",
            "Order,Product,Qty,Due\nA1,a,2,12\nA2,b,1,10\nA3,a,1,\n",
            "job,M1,due,firm,after,info: qty,Customer\na,5,9,yes,,2,x\n\
             1,2,,0,\"a, b c\",,\nb c,1,3,,a,1,y",
            "job,Qty,Step,Machine,Set-up,Unit,Hours per 100,Base qty,Fixed time,Queue,Status\n\
             a,20,10,Cut,5,MIN,2,50,no,0,open\na,20,20,Weld,1,H,3,7,yes,1,done\n",
            ",,Cut,,Weld (units per hour),Max wait [h]\njob,Qty,Setup [min],Run sec/pc,,\na,3,1,2,37,4\n",
            "job,Qty,Machine,Time,Std format\na,3,Cut,2,Minutes/Piece\na,3,Weld,7,pcs/h\n",
            "job,Step,Machine,Time\na,1,Cut,5\na,2,Drill 1,3\na,2,Drill 2,4\nb,1,Cut,skip\nb,2,Drill 2,6\n",
            "job,M1,M2\na,skip,3\nb,2,6\n",
            "Item,Material,Due\n1,b,12\n2,a,10\n",
            "Linja,Tuote A,Tuote B,Tuote C\nSaha,5,2,4\nPora,3,6,1\n",
        ])
    },
    check: |variant, file| {
        let options = ReadOptions::new();
        let options = match variant {
            0 => options,
            1 => options.start(START).unit(TimeUnit::Hours),
            2 => options.per_unit(true).unit(TimeUnit::Minutes),
            3 => options.shape(Shape::MachineRows),
            4 => options.shape(Shape::OperationRows),
            5 => return with_file(ROUTINGS, |path| check_shop(&options.routings(path), file)),
            _ => options.header_row(0).machine_columns(["B", "3"]).due_column("5"),
        };
        check_shop(&options, file)
    },
};

const FORMATS: [Format; 8] = [
    Format::MachineRows,
    Format::JobRows,
    Format::Pairs,
    Format::Reldue,
    Format::Liefooghe,
    Format::Naderi,
    Format::Setups,
    Format::Hybrid,
];

pub const LAYOUTS: Target = Target {
    name: "layouts",
    // Each format by name, and as often by detection.
    variants: 2 * FORMATS.len() as u8,
    files: |_| {
        as_files(&[
            "number of jobs, number of machines\n3 2 4711 15 14\nprocessing times :\n5 2 4\n3 6 1\n",
            "+++\ninstance x\n2 2\n0 5 1 3\n0 2 1 6\ninstance y\n1 1\n0 4\n",
            "2\n2\n4711\n0\n12\n5 3\n1\n10\n2 6\n",
            "3\n2\n12 10 7\n5 3\n2 6\n4 1\n",
            "3 2\n5 3\n2 6\n4 1\nDue dates\n9 8 7\nWeights\n1 2 3\nRelease dates\n0 0 4\nLB 3\n",
            "3\n2\n5 3\n2 6\n4 1\n0 1 2\n3 0 4\n5 6 0\n0 7 8\n9 0 1\n2 3 0\n",
            "2 3\n5 2 4\n3 6 1\n",
            "2\n2\n2 1\n5 3\n2 6\n",
            "3 2\n5 3\n2 6\n4 1\n14 10 7\nWeights: 1 2 3\n",
            "2 2\n0 5 1 3\n0 2 1 6\nSSD\nM0\n0 1\n2 0\nM1\n0 3\n4 0\n",
            include_str!("../../crates/bfsp-model/tests/samples/labels-v1.txt"),
        ])
    },
    check: |variant, file| {
        let options = ReadOptions::new().instance("1");
        match FORMATS.get(usize::from(variant)) {
            Some(&format) => check_shop(&options.format(format), file),
            None => check_shop(&options, file),
        }
    },
};

pub const JSON: Target = Target {
    name: "json",
    variants: 1,
    files: |_| {
        as_files(&[
            include_str!("../../crates/bfsp-model/tests/samples/shop-v1.json"),
            include_str!("../../crates/bfsp-model/tests/samples/shop-v2.json"),
            include_str!("../../crates/bfsp-model/tests/samples/shop-v3.json"),
            include_str!("../../crates/bfsp-model/tests/samples/shop-v4.json"),
            include_str!("../../crates/bfsp-model/tests/samples/shop-v5.json"),
        ])
    },
    check: |_, file| check_shop(&ReadOptions::new(), file),
};
