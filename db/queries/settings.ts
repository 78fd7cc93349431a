import { eq } from 'drizzle-orm';
import type { Database } from '../connection.ts';
import { settings } from '../schema/accounts.ts';

/** The stored value of `key`, which the first caller ever sets to `fresh`. */
export async function settleSetting(db: Database, key: string, fresh: string): Promise<string> {
  await db.insert(settings).values({ key, value: fresh }).onConflictDoNothing();
  const [row] = await db.select().from(settings).where(eq(settings.key, key));
  return row.value;
}
