// The messages between the page and the stepper's frame.

/** Where the learner is in a run. */
export interface Progress {
  position: number;
  followed: string;
}

export interface ToFrame {
  /** Only for a new frame. */
  progress?: Progress;
  theme: string;
  /** The files that the editor shows beside the frame, so that the frame need not. */
  shownElsewhere: string[];
}

export interface FromFrame extends Progress {
  file: string;
  line: number;
  lastLine: number;
}
