/** Something the user can mend. The message names the flag or file, the cause and the remedy, in one line. */
export class InputError extends Error {
  /** Output of the user's own program or of its compiler, to be shown below the message. */
  readonly excerpt: string[];

  constructor(message: string, excerpt: string[] = []) {
    super(message);
    this.excerpt = excerpt;
  }
}

/** User text for a message: quoted, and cut short. */
export function quote(text: string): string {
  return `"${text.length > 60 ? `${text.slice(0, 57)}...` : text}"`;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
