/** A file of a known kind that cannot be opened. Classifying reports this, and converting fails. */
export class Unreadable extends Error {
  constructor(
    readonly reason: 'locked' | 'damaged',
    message: string,
  ) {
    super(message);
  }
}
