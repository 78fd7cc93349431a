/* Whole tables as JSON, which PGlite and PostgreSQL both write and read the same way. */
import { sql } from 'drizzle-orm';
import { rowsOf, type Database } from './connection.ts';

const ROWS_PER_PAGE = 200;

/** Every table, each after those that it refers to. */
export async function tableNames(db: Database): Promise<string[]> {
  const tables = await rowsOf<{ name: string; parents: string[] }>(
    db,
    sql`select relname::text as name,
          array(select parent.relname::text
                from pg_constraint join pg_class parent on parent.oid = confrelid
                where conrelid = child.oid and confrelid <> child.oid) as parents
        from pg_class child
        where relkind = 'r' and relnamespace = 'public'::regnamespace order by relname`,
  );
  const withParents = (name: string): string[] => [
    ...tables.find((table) => table.name === name)!.parents.flatMap(withParents),
    name,
  ];
  return [...new Set(tables.flatMap(({ name }) => withParents(name)))];
}

/** Hands over every row, as of one moment, in pages that are each a JSON array. */
export async function dumpTables(
  db: Database,
  write: (table: string, page: string) => Promise<void>,
): Promise<void> {
  const dump = async (snapshot: Database) => {
    for (const table of await tableNames(snapshot)) {
      await snapshot.execute(
        sql`declare dump cursor for select row_to_json(t)::text as json from ${sql.identifier(table)} t`,
      );
      for (;;) {
        const rows = await rowsOf<{ json: string }>(
          snapshot,
          sql.raw(`fetch ${ROWS_PER_PAGE} from dump`),
        );
        if (rows.length === 0) break;
        await write(table, `[${rows.map(({ json }) => json).join(',\n')}]`);
      }
      await snapshot.execute(sql`close dump`);
    }
  };
  await db.transaction(dump, { isolationLevel: 'repeatable read', accessMode: 'read only' });
}

/** Columns that the page lacks, such as those of a later release, get their defaults. */
export async function loadPage(db: Database, table: string, page: string): Promise<void> {
  const [first] = JSON.parse(page) as object[];
  const columns = sql.join(
    Object.keys(first).map((name) => sql.identifier(name)),
    sql`, `,
  );
  const target = sql.identifier(table);
  await db.execute(
    sql`insert into ${target} (${columns})
        select ${columns} from json_populate_recordset(null::${target}, ${page}::text::json)`,
  );
}

export async function emptyTables(db: Database, tables: string[]): Promise<void> {
  for (const table of tables.toReversed())
    await db.execute(sql`delete from ${sql.identifier(table)}`);
}

/** Makes each counter go on from the largest id that was loaded. */
export async function resumeCounters(db: Database): Promise<void> {
  const counted = await rowsOf<{ table: string; column: string }>(
    db,
    sql`select table_name::text as table, column_name::text as column from information_schema.columns
        where table_schema = 'public' and is_identity = 'YES'`,
  );
  for (const { table, column } of counted) {
    await db.execute(
      sql`select setval(pg_get_serial_sequence(${table}, ${column}), max(${sql.identifier(column)}))
          from ${sql.identifier(table)}`,
    );
  }
}
