//! Which vector instructions the processor has.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum InstructionSet {
    #[cfg(target_arch = "x86_64")]
    Avx512,
    #[cfg(target_arch = "x86_64")]
    Avx2,
    #[cfg(target_arch = "aarch64")]
    Neon,
    Portable,
}

/// A set that this processor has. The vector kernels are sound because only detection makes one.
#[derive(Clone, Copy, Debug)]
pub struct Instructions(InstructionSet);

impl Instructions {
    pub const PORTABLE: Self = Self(InstructionSet::Portable);

    /// Fastest first. The last is the portable one.
    pub fn available() -> impl Iterator<Item = Self> {
        let detected = [
            #[cfg(target_arch = "x86_64")]
            (
                InstructionSet::Avx512,
                is_x86_feature_detected!("avx512f") && is_x86_feature_detected!("avx512bw"),
            ),
            #[cfg(target_arch = "x86_64")]
            (InstructionSet::Avx2, is_x86_feature_detected!("avx2") && is_x86_feature_detected!("fma")),
            #[cfg(target_arch = "aarch64")]
            (InstructionSet::Neon, std::arch::is_aarch64_feature_detected!("neon")),
            (InstructionSet::Portable, true),
        ];
        detected.into_iter().filter(|&(_, is_present)| is_present).map(|(set, _)| Self(set))
    }

    pub fn best() -> Self {
        Self::available().next().unwrap_or(Self::PORTABLE)
    }

    #[inline]
    pub fn set(self) -> InstructionSet {
        self.0
    }

    /// Whether a fused multiply-add of doubles is one instruction, and not a long call.
    pub fn has_fused_products(self) -> bool {
        self.0 != InstructionSet::Portable || cfg!(any(target_arch = "aarch64", target_feature = "fma"))
    }

    pub fn name(self) -> &'static str {
        match self.0 {
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx512 => "avx512",
            #[cfg(target_arch = "x86_64")]
            InstructionSet::Avx2 => "avx2",
            #[cfg(target_arch = "aarch64")]
            InstructionSet::Neon => "neon",
            InstructionSet::Portable => "portable",
        }
    }
}
