//! The tables beside the jobs'.

use std::path::PathBuf;

use bfsp_model::files::ReadOptions;

use crate::Target;
use crate::reading::{START, as_files, check_shop, with_file};

/// The option that takes a table's path, the jobs' own table, and tables to start from.
type Variant = (fn(ReadOptions, PathBuf) -> ReadOptions, &'static str, &'static [&'static str]);

const JOBS: &str = "job,Cut [h],Paint [h],family\na,1,2,red\nb,3,4,white\nc,5,6,red\n";

const VARIANTS: [Variant; 8] = [
    (
        |options, path| options.routings(path).per_unit(true),
        "Order,Product,Qty,Due\n1,a,2,9\n2,7,1,5\n3,a,3,\n",
        &[
            "Product,Cut [h/pc],Paint [h/pc],Lot size\na,1,2,1\n7,3,4,1\nc,,\n",
            "Part;Step;Machine;Minutes\na;1;Cut;1\n;2;Paint;2\n7;2;Paint;1,5\n7;1;Cut;4\nc;1;Saw;1\n",
            "Machine,a,7,Total\nCut [h],1,3,4\nPaint [h],2,4,6\n",
            "Order,Cut [h],weight,release,family\n1,1,2,0,x\n2,3,1,1,y\n3,1,1,1,x\n4,1,1,1,x\n",
        ],
    ),
    (
        ReadOptions::changeovers,
        JOBS,
        &[
            "machine,from,to,time [min]\n,,red,5\nCut,red,b,1:30\n,white,red,2.5\n",
            "Cut\n,red,white\nred,x,1\nwhite,2,-\n\nPaint [min],red,white\nred,0,3\n",
            "machine;from;red;white\nCut;red;0;1,5\n;white;2;0\n",
            "from,to,Cut,Paint\nred,white,1,2\n",
            "machine,from_sku,to_sku,time,unit,active\n,*,*,1,h,yes\nCut,a,any,5,min,yes\n,*,red,2,h,no\n,,*,1,h,yes\n",
        ],
    ),
    (
        ReadOptions::shifts,
        JOBS,
        &[
            "machine,days,from,to\n,Mon-Fri,06:00,14:30\nCut,Sat Sun,10pm,6\n",
            "days;hours\nweekdays;06:00-14:00\nSo;closed\n",
            "machine,days,from,to,type\n,Mon-Fri,22:00,6:00,\n,,2:00,2:30,break\n,2026-03-07,6,12,overtime\nCut,2026-03-03,closed,\n",
            "from,to,Break start,Break [min]\n2026-03-02 06:00,2026-03-03T14:00Z,12:00,30\n",
            "Valid from,Valid to,Start,Hours,Mon,Tue,Pause\n2026-03-09,2026-04-01,6:00,8,x,,9:00-9:15\n,,6:00,4,,x,\n",
        ],
    ),
    (
        ReadOptions::downtime,
        JOBS,
        &[
            "machine,from,to\nCut,2026-03-03 08:00,2026-03-04\n,3,4.5\n,2026-03-09,\n",
            "date,from,to,hours\n2026-03-03,8:00,9:30,\n13.03.2026,22:00,,2\n",
            "from,to\n2026-03-28T22:00+01:00,2026-03-29T06:00+02:00\n2026-03-30 06:00[Europe/Berlin],2026-03-31\n",
        ],
    ),
    (
        |options, path| options.progress(path).buffers(["1"]).pins(["d=3"]),
        "job,Cut [h],Paint [h],qty,after\na,1,2,3,\nb,3,4,7,x\nc,5,6,,a\nd,1,0,1,\n",
        &[
            "Now,14.5\njob,machine,left,family,finished\nx,done,,red,3\n\
             a,Paint,40%\nb,Cut,0\n,Cut,1:30,c",
            "Stand: 02.03.2026 20:00\nAuftrag;Status;Maschine;Gutmenge\n\
             x;fertig\na;;Paint;1\nd;offen",
            "Now [min],600\njob,machine,start,end\nx,Paint,0,1\na,Cut,1,2\na,Paint,9,\nb,Cut,8.5,\n",
            "Now,30\ndate,job,machine,started,finished\n2026-03-02,x,Paint,22:00,1:00\n",
        ],
    ),
    (
        ReadOptions::stages,
        JOBS,
        &[
            "stage,machines,mode,min_wait,max_wait\nCut,1,whole,0.5,2\nPaint,,unattended,,\n",
            "Machine;Cooling [min];Max wait min;Note\ncut;1:30;unlimited;hot\n",
            "stage,wait min,wait max,unit\nCut,5,90,min\n",
            "stage,machines,max_wait\nCut,3,1\nPaint,2,\n",
            "stage,machines\nBoth,\"Cut, Paint\"\n",
        ],
    ),
    (
        |options, path| options.progress(path).parallel(["2"]).buffers(["1"]),
        "job,Cut [h],Paint [h]\na,1,2\nb,3,skip\nc,skip,6\nd,1,0\n",
        &[
            "Now,14\njob,machine,left,family\nb,done,,\na,Cut 2,0\nc,Paint 1,40%\n,Cut,1,d",
            "Now,9\njob,machine,start,end\nb,Cut 1,0,3\na,Cut 2,1,2\na,Paint 2,8,\nd,Cut 1,3,4\n",
        ],
    ),
    (
        |options, path| options.changeovers(path).parallel(["1", "3"]),
        JOBS,
        &["machine,from,to,time\nPaint,red,white,2\nPaint 2,white,red,3\n,,red,1\n"],
    ),
];

pub const SIDE_TABLES: Target = Target {
    name: "side-tables",
    variants: VARIANTS.len() as u8,
    files: |variant| as_files(VARIANTS[usize::from(variant)].2),
    check: |variant, table| {
        let (set, jobs, _) = VARIANTS[usize::from(variant)];
        let options = ReadOptions::new().start(START);
        with_file(table, |path| check_shop(&set(options, path), jobs.as_bytes()))
    },
};
