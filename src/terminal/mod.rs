//! Terminals without a screen: the carrier, the paper, line codes and pacing.
