export { fingerprint } from "../runs/fingerprint.js";
export { type ReadRunsOptions, readRuns } from "../runs/read-runs.js";
export type { RunRecord } from "../runs/run-record.js";
export {
  type CompleteOptions,
  createTracker,
  type TrackedResponse,
  type Tracker,
  type TrackerOptions,
} from "../runs/tracker.js";
