//! The vendors' PLLs.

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

/// A PLL's dividers. Its output is the input times `feedback` over `reference`, and on the iCE40 over `post` too.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct PllSettings {
    pub kind: PllKind,
    pub input_mhz: f64,
    pub reference: u32,
    pub feedback: u32,
    /// From the oscillator down to the output.
    pub post: u32,
}

impl PllSettings {
    /// The settings for the highest rate that is not above `mhz`, if there is one.
    pub fn find(kind: PllKind, input_mhz: f64, mhz: f64) -> Option<Self> {
        // The data sheets' limits: on the dividers, and in MHz on the phase detector and the oscillator.
        let (references, feedbacks, posts, detector, oscillator): (_, _, Vec<u32>, _, _) = match kind {
            PllKind::Ice40Core | PllKind::Ice40Pad => {
                (16, 128, vec![2, 4, 8, 16, 32, 64], 10.0..=133.0, 533.0..=1066.0)
            }
            PllKind::Ecp5 => (128, 80, (1..=128).collect(), 3.125..=400.0, 400.0..=800.0),
            PllKind::Gowin => {
                (64, 64, vec![2, 4, 8, 16, 32, 48, 64, 80, 96, 112, 128], 3.0..=400.0, 500.0..=1200.0)
            }
        };
        let outputs =
            if kind == PllKind::Ice40Core || kind == PllKind::Ice40Pad { 16.0..=275.0 } else { 4.0..=400.0 };
        if !outputs.contains(&mhz) {
            return None;
        }
        let middle = (oscillator.start() + oscillator.end()) / 2.0;
        // Of equal rates, the fastest phase detector has the least jitter.
        let merit = |settings: &Self| {
            let off_centre = (settings.oscillator_mhz() - middle).abs() as i64;
            ((settings.mhz() * 1e6).round() as i64, -i64::from(settings.reference), -off_centre)
        };
        (1..=references)
            .filter(|&reference| detector.contains(&(input_mhz / f64::from(reference))))
            .flat_map(|reference| (1..=feedbacks).map(move |feedback| (reference, feedback)))
            .flat_map(|(reference, feedback)| {
                posts.iter().map(move |&post| Self { kind, input_mhz, reference, feedback, post })
            })
            .filter(|settings| {
                oscillator.contains(&settings.oscillator_mhz()) && settings.mhz() <= mhz + 1e-6
            })
            .max_by_key(merit)
    }

    pub fn mhz(&self) -> f64 {
        self.oscillator_mhz() / f64::from(self.post)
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
            PllKind::Ecp5 => format!(
                "(* ICP_CURRENT = \"12\", LPF_RESISTOR = \"8\", MFG_ENABLE_FILTEROPAMP = \"1\", MFG_GMCREF_SEL = \"2\" *)\n\
                 EHXPLLL #(.CLKI_DIV({reference}), .CLKFB_DIV({feedback}), .CLKOP_DIV({post}), .CLKOP_CPHASE({}),\n    \
                 .CLKOP_FPHASE(0), .CLKOP_ENABLE(\"ENABLED\"), .FEEDBK_PATH(\"CLKOP\"))\n    \
                 pll (.CLKI(clock_in), .CLKFB(clock_out), .CLKOP(clock_out), .LOCK(locked), .RST(1'b0), .STDBY(1'b0),\n    \
                 .PHASESEL0(1'b0), .PHASESEL1(1'b0), .PHASEDIR(1'b1), .PHASESTEP(1'b1), .PHASELOADREG(1'b1),\n    \
                 .PLLWAKESYNC(1'b0), .ENCLKOP(1'b0));\n",
                post / 2
            ),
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

/// Makes `clock_out` from `clock_in`, and says when it is `locked`. In the simulator it is a wire.
#[derive(LogicBlock, Documented)]
pub struct Pll {
    pub clock_in: ClockIn,
    pub clock_out: Net<Out, Clock>,
    pub locked: Flag<Out>,
    _settings: PllSettings,
}

impl Pll {
    pub fn new(settings: PllSettings) -> Self {
        Self {
            clock_in: clock_in(),
            clock_out: Shape::of([1]).wire(),
            locked: flag().wire(),
            _settings: settings,
        }
    }
}

impl Logic for Pll {
    fn update(&mut self) {
        self.clock_out.next = self.clock_in.val();
        self.locked.next = true;
    }

    fn connect(&mut self) {
        self.clock_out.connect();
        self.locked.connect();
    }

    fn hdl(&self) -> Verilog {
        Verilog::Wrapper(Wrapper { code: self._settings.primitive(), cores: String::new() })
    }
}
