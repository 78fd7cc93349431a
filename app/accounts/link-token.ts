/** A link's token stands after the `#`, which browsers send to no server and in no Referer. */
export function linkToken(): string {
  const token = location.hash.slice(1);
  if (!token) throw new Error('this link is incomplete; open it exactly as you received it');
  return token;
}

/** Goes on without leaving the token in the browser's history. */
export function leaveFor(address: string): Promise<never> {
  location.replace(address);
  // Never settles, so a form stays busy until the next page is there.
  return new Promise(() => {});
}
