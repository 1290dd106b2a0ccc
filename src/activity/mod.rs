//! From minutes of activity to a quantile function, and a patient's assessment.
