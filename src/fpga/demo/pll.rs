//! The vendors' PLLs.

use std::ops::RangeInclusive;

use rust_hdl::prelude::{Clock, Verilog, Wrapper};

use crate::hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PllKind {
    /// Fed through the fabric.
    Ice40Core,
    /// Fed by its own pad.
    Ice40Pad,
    Ecp5,
    Gowin,
}

/// What a data sheet allows.
struct Limits {
    references: u32,
    feedbacks: u32,
    posts: Vec<u32>,
    input_mhz: RangeInclusive<f64>,
    detector_mhz: RangeInclusive<f64>,
    oscillator_mhz: RangeInclusive<f64>,
    output_mhz: RangeInclusive<f64>,
}

impl PllKind {
    fn limits(self) -> Limits {
        match self {
            Self::Ice40Core | Self::Ice40Pad => Limits {
                references: 16,
                feedbacks: 128,
                posts: vec![2, 4, 8, 16, 32, 64],
                input_mhz: 10.0..=133.0,
                detector_mhz: 10.0..=133.0,
                oscillator_mhz: 533.0..=1066.0,
                output_mhz: 16.0..=275.0,
            },
            Self::Ecp5 => Limits {
                references: 128,
                feedbacks: 80,
                posts: (1..=128).collect(),
                input_mhz: 8.0..=400.0,
                // ecppll goes down to 3.125 MHz, where the PLL may never report a lock.
                detector_mhz: 10.0..=400.0,
                oscillator_mhz: 400.0..=800.0,
                output_mhz: 4.0..=400.0,
            },
            Self::Gowin => Limits {
                references: 64,
                feedbacks: 64,
                posts: vec![2, 4, 8, 16, 32, 48, 64, 80, 96, 112, 128],
                input_mhz: 3.0..=400.0,
                detector_mhz: 3.0..=400.0,
                oscillator_mhz: 500.0..=1200.0,
                output_mhz: 4.0..=400.0,
            },
        }
    }
}

/// A PLL's dividers. The phase detector runs at the input over `reference`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PllSettings {
    pub kind: PllKind,
    pub input_mhz: f64,
    pub reference: u32,
    pub feedback: u32,
    /// From the oscillator down to the first output. On the ECP5 and Gowin, the feedback starts there.
    pub post: u32,
    /// From the oscillator down to the ECP5's second output, if that is the clock. It reaches rates that are no
    /// multiple of the phase detector's.
    pub second_post: Option<u32>,
}

impl PllSettings {
    /// The settings for the highest rate that is not above `mhz`, if there is one.
    pub fn find(kind: PllKind, input_mhz: f64, mhz: f64) -> Option<Self> {
        let Limits { oscillator_mhz, output_mhz, .. } = kind.limits();
        let middle = (oscillator_mhz.start() + oscillator_mhz.end()) / 2.0;
        // Of equal rates, the fastest phase detector has the least jitter.
        let merit = |settings: &Self| {
            let off_centre = (settings.oscillator_mhz() - middle).abs() as i64;
            let hertz = (settings.mhz() * 1e6).round() as i64;
            (hertz, -i64::from(settings.reference), settings.second_post.is_none(), -off_centre)
        };
        let slow_enough =
            Self::all(kind, input_mhz).into_iter().filter(|settings| settings.mhz() <= mhz + 1e-6);
        slow_enough.max_by_key(merit).filter(|_| output_mhz.contains(&mhz))
    }

    /// Every setting that is within the data sheet's limits.
    pub fn all(kind: PllKind, input_mhz: f64) -> Vec<Self> {
        let limits = kind.limits();
        let has_second_output = kind == PllKind::Ecp5;
        let second_posts =
            || limits.posts.iter().filter(|_| has_second_output).copied().map(Some).chain([None]);
        (1..=limits.references)
            .filter(|_| limits.input_mhz.contains(&input_mhz))
            .filter(|&reference| limits.detector_mhz.contains(&(input_mhz / f64::from(reference))))
            .flat_map(|reference| (1..=limits.feedbacks).map(move |feedback| (reference, feedback)))
            .flat_map(|(reference, feedback)| {
                let with =
                    move |&post| Self { kind, input_mhz, reference, feedback, post, second_post: None };
                limits.posts.iter().map(with)
            })
            .filter(|first| limits.oscillator_mhz.contains(&first.oscillator_mhz()))
            .filter(|first| limits.output_mhz.contains(&first.mhz()))
            .flat_map(|first| second_posts().map(move |second_post| Self { second_post, ..first }))
            .filter(|settings| limits.output_mhz.contains(&settings.mhz()))
            .collect()
    }

    pub fn mhz(&self) -> f64 {
        self.oscillator_mhz() / f64::from(self.second_post.unwrap_or(self.post))
    }

    pub fn oscillator_mhz(&self) -> f64 {
        let fed_back = self.detector_mhz() * f64::from(self.feedback);
        match self.kind {
            PllKind::Ice40Core | PllKind::Ice40Pad => fed_back,
            PllKind::Ecp5 | PllKind::Gowin => fed_back * f64::from(self.post),
        }
    }

    fn detector_mhz(&self) -> f64 {
        self.input_mhz / f64::from(self.reference)
    }

    fn primitive(&self) -> String {
        let Self { input_mhz, reference, feedback, post, .. } = *self;
        let ice40 = |primitive, input| {
            let filter =
                1 + [17.0, 26.0, 44.0, 66.0, 101.0].iter().filter(|&&mhz| self.detector_mhz() >= mhz).count();
            format!(
                "{primitive} #(.FEEDBACK_PATH(\"SIMPLE\"), .DIVR(4'd{}), .DIVF(7'd{}), .DIVQ(3'd{}), .FILTER_RANGE(3'd{filter}))\n    \
                 pll (.{input}(clock_in), .PLLOUTGLOBAL(clock_out), .LOCK(locked), .RESETB(1'b1), .BYPASS(1'b0));\n",
                reference - 1,
                feedback - 1,
                post.ilog2()
            )
        };
        match self.kind {
            PllKind::Ice40Core => ice40("SB_PLL40_CORE", "REFERENCECLK"),
            PllKind::Ice40Pad => ice40("SB_PLL40_PAD", "PACKAGEPIN"),
            PllKind::Ecp5 => {
                // A coarse phase of the divider less one is no shift.
                let output = |port: &str, post: u32| {
                    format!(
                        ".{port}_DIV({post}), .{port}_CPHASE({}), .{port}_FPHASE(0), .{port}_ENABLE(\"ENABLED\"),\n    ",
                        post - 1
                    )
                };
                let second = self.second_post.map_or(String::new(), |post| output("CLKOS", post));
                let (wire, clocks) = match self.second_post {
                    Some(_) => ("wire fed_back;\n", ".CLKFB(fed_back), .CLKOP(fed_back), .CLKOS(clock_out)"),
                    None => ("", ".CLKFB(clock_out), .CLKOP(clock_out)"),
                };
                format!(
                    "{wire}(* ICP_CURRENT = \"12\", LPF_RESISTOR = \"8\", MFG_ENABLE_FILTEROPAMP = \"1\", MFG_GMCREF_SEL = \"2\" *)\n\
                     EHXPLLL #(.CLKI_DIV({reference}), .CLKFB_DIV({feedback}),\n    {}{second}.FEEDBK_PATH(\"CLKOP\"))\n    \
                     pll (.CLKI(clock_in), {clocks},\n    .LOCK(locked), .RST(1'b0), .STDBY(1'b0),\n    \
                     .PHASESEL0(1'b0), .PHASESEL1(1'b0), .PHASEDIR(1'b1), .PHASESTEP(1'b1), .PHASELOADREG(1'b1),\n    \
                     .PLLWAKESYNC(1'b0), .ENCLKOP(1'b0));\n",
                    output("CLKOP", post)
                )
            }
            PllKind::Gowin => format!(
                "rPLL #(.FCLKIN(\"{input_mhz}\"), .IDIV_SEL({}), .FBDIV_SEL({}), .ODIV_SEL({post}))\n    \
                 pll (.CLKIN(clock_in), .CLKOUT(clock_out), .LOCK(locked), .RESET(1'b0), .RESET_P(1'b0), .CLKFB(1'b0),\n    \
                 .FBDSEL(6'b0), .IDSEL(6'b0), .ODSEL(6'b0), .PSDA(4'b0), .DUTYDA(4'b0), .FDLY(4'b0));\n",
                reference - 1,
                feedback - 1
            ),
        }
    }
}

/// The ports of a source of the clock, which makes `clock_out` from `clock_in` and says when it is `locked`.
#[derive(LogicBlock, Default)]
pub struct ClockSource {
    pub clock_in: ClockIn,
    pub clock_out: Net<Out, Clock>,
    pub locked: Flag<Out>,
}

impl_ports!(ClockSource);

impl ClockSource {
    pub fn slot(pll: Option<PllSettings>) -> Slot<Self> {
        let io = Self { clock_in: clock_in(), clock_out: Shape::of([1]).wire(), locked: flag().wire() };
        match pll {
            Some(settings) => Slot::new(Pll { io, _settings: settings }),
            None => Slot::new(Oscillator { io }).inlined_if(true),
        }
    }
}

/// The board's clock as it comes. Ports: [`ClockSource`].
#[derive(LogicBlock, Documented)]
struct Oscillator {
    io: ClockSource,
}

impl_stage!(Oscillator, ClockSource);

impl Logic for Oscillator {
    #[hdl_gen]
    fn update(&mut self) {
        self.io.clock_out.next = self.io.clock_in.val();
        self.io.locked.next = true;
    }
}

/// The chip's PLL. In the simulator it is a wire. Ports: [`ClockSource`].
#[derive(LogicBlock, Documented)]
struct Pll {
    io: ClockSource,
    _settings: PllSettings,
}

impl_stage!(Pll, ClockSource);

impl Logic for Pll {
    fn update(&mut self) {
        self.io.clock_out.next = self.io.clock_in.val();
        self.io.locked.next = true;
    }

    fn connect(&mut self) {
        self.io.clock_out.connect();
        self.io.locked.connect();
    }

    fn hdl(&self) -> Verilog {
        Verilog::Wrapper(Wrapper { code: self._settings.primitive(), cores: String::new() })
    }
}
