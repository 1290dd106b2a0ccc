// The parts of openapi.yaml that the dashboard reads, for the type checker.

export type Position = "inside" | "below" | "above" | "both";
export type Side = "below" | "above";

export interface Question {
  sex?: string;
  age?: number;
  weight_kg?: number;
  height_cm?: number;
  bmi?: number;
  model?: string;
  confidence?: number;
  coverage: number[];
}

export interface Interval {
  lower: number;
  upper: number;
}

export interface Band {
  coverage: number;
  lower: number[];
  upper: number[];
  summaries: Record<string, Interval>;
}

export interface Bands {
  model: { name: string; version: number; unit: string | null; placement: string | null };
  covariates: { sex?: string; age?: number; weight_kg?: number; bmi?: number };
  confidence: number | null;
  cut_points: { sedentary_below: number; mvpa_from: number } | null;
  probabilities: number[];
  center: number[];
  medians: Record<string, number>;
  bands: Band[];
  warnings: string[];
}

export interface Day {
  date: string;
  wear_minutes: number;
  valid: boolean;
}

export interface PatientSummary {
  value: number;
  centile: number;
  intervals: { coverage: number; position: Position }[];
}

export interface Verdict {
  coverage: number;
  position: Position;
  outside: { side: Side; from: number; to: number }[];
}

/** The answer for a device file, which always has days. */
export interface Assessment extends Bands {
  patient: {
    quantiles: number[];
    valid_days: number;
    wear_minutes: number;
    days: Day[];
    summaries: Record<string, PatientSummary>;
  };
  verdicts: Verdict[];
  text: string;
}

export type Answer = Assessment | (Bands & { patient?: undefined; verdicts?: undefined });

export interface FieldError {
  pointer: string;
  detail: string;
}

export interface Problem {
  detail: string;
  errors?: FieldError[];
}

export interface Group {
  name: string;
  held: number;
  standard_error: number;
}

export interface Validation {
  folds: number;
  repeats: number;
  results: { target: string; coverage: number; overall: Group; groups: Group[] }[];
}

export interface Card {
  name: string;
  version: number;
  source: string | null;
  cohort: { size: number; weighted: boolean; rules: { rule: string; people_left: number }[] };
  unit: string | null;
  placement: string | null;
  covariates: { name: string; range?: { min: number; max: number }; levels?: string[] }[];
  response: { kind: string };
  validation: Validation | null;
}
