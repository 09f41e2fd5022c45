/** Told how much of a long run is done. */
export type Progress = (done: number, total: number) => void;
