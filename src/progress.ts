/** Told how much of a long run is done. `next` names the work that follows once all of it is. */
export type Progress = (done: number, total: number, next?: string) => void;
