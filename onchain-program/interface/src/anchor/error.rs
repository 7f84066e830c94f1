use pinocchio::error::ProgramError;

/// Declares errors whose log lines Anchor's clients read by name.
#[macro_export]
macro_rules! errors {
    ($(#[$doc:meta])* $set:ident { $($name:ident = $number:literal: $text:literal,)+ }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Eq, PartialEq)]
        #[repr(u32)]
        pub enum $set {
            $(#[doc = $text] $name = $number,)+
        }

        impl $set {
            /// Each error with its text.
            pub const ALL: &[(Self, &str)] = &[$((Self::$name, $text)),+];

            /// Logs this error, and returns the value that the program should fail with.
            #[inline(always)]
            pub fn log(self) -> pinocchio::error::ProgramError {
                match self {
                    $(Self::$name => $crate::failure!($name, $number, $text),)+
                }
            }
        }
    };
}

/// Fails with a log line that is built at compile time.
#[doc(hidden)]
#[macro_export]
macro_rules! failure {
    ($name:ident, $number:literal, $text:expr) => {
        $crate::anchor::fail(
            $number,
            concat!(
                "AnchorError occurred. Error Code: ",
                stringify!($name),
                ". Error Number: ",
                $number,
                ". Error Message: ",
                $text,
                "."
            ),
        )
    };
}

/// Logs and returns the error unless the condition holds.
#[macro_export]
macro_rules! require {
    ($condition:expr, $error:expr) => {
        let holds: bool = $condition;
        if !holds {
            return Err($error.log());
        }
    };
}

#[doc(hidden)]
#[inline(always)]
pub fn fail(number: u32, line: &str) -> ProgramError {
    pinocchio::hint::cold_path();
    #[cfg(any(target_os = "solana", target_arch = "bpf"))]
    // SAFETY: the pointer and the length are those of one live string.
    unsafe {
        pinocchio::syscalls::sol_log_(line.as_ptr(), line.len() as u64)
    };
    #[cfg(not(any(target_os = "solana", target_arch = "bpf")))]
    let _ = line;
    ProgramError::Custom(number)
}

errors! {
    /// The errors that Anchor itself would report, with Anchor's names and numbers.
    FrameworkError {
        InstructionFallbackNotFound = 101: "The program has no such instruction",
        InstructionDidNotDeserialize = 102: "The arguments are cut short or malformed",
        ConstraintMut = 2000: "An account that has to change is not writable",
        ConstraintSeeds = 2006: "An account is not at the address that its seeds give",
        ConstraintAddress = 2012: "An account is not the one on record",
        AccountDiscriminatorMismatch = 3002: "An account is of another type",
        AccountDidNotDeserialize = 3003: "An account has the wrong size",
        AccountNotEnoughKeys = 3005: "Too few accounts were given",
        AccountOwnedByWrongProgram = 3007: "An account belongs to another program",
        InvalidProgramId = 3008: "A program account is not the expected program",
        AccountNotSigner = 3010: "A signature is missing",
    }
}
