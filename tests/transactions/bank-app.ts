import {
  AbstractAnnotationConfigDispatcherServletInitializer,
  createApp,
  Environment,
  GetMapping,
  inject,
  PostMapping,
  RestController,
  requestBody,
} from 'hono-webmvc';
import { Transactional, TransactionManager } from 'hono-webmvc/transaction';
import { Kysely, PostgresDialect, sql } from 'kysely';
import { Pool } from 'pg';
import * as z from 'zod';

const FOR_WORKERS = globalThis.navigator?.userAgent === 'Cloudflare-Workers' ? { maxUses: 1, max: Infinity } : {};

class Db extends TransactionManager<Kysely<unknown>> {
  readonly #connectionString = inject(Environment).get('DATABASE_URL', z.string());
  readonly #pool = new Pool({ connectionString: this.#connectionString, ...FOR_WORKERS });
  protected readonly client = new Kysely<unknown>({ dialect: new PostgresDialect({ pool: this.#pool }) });

  protected begin(work) {
    return this.client.transaction().execute(work);
  }
}

@RestController()
class Bank {
  readonly #db = inject(Db);
  #commits = 0;

  @PostMapping('/transfers', requestBody(z.array(z.int())))
  @Transactional()
  async transfer([from, to, amount]) {
    this.#db.afterCommit(() => this.#commits++);
    await this.add(from, -amount);
    await new Promise((resolve) => setTimeout(resolve, 1));
    await this.add(to, amount);
  }

  @Transactional()
  async add(id, amount) {
    const update = sql`update account set balance = balance + ${amount} where id = ${id}`;
    if (!(await update.execute(this.#db.current)).numAffectedRows) throw new Error(`There is no account ${id}`);
  }

  @GetMapping('/commits')
  commits() {
    return { commits: this.#commits };
  }

  @GetMapping('/late')
  async late() {
    const later = () => new Promise((resolve) => setTimeout(resolve, 1)).then(() => this.#db.current);
    const [outcome] = await this.#db.run(() => [later().then(() => 'usable', String)]);
    return outcome;
  }
}

class Initializer extends AbstractAnnotationConfigDispatcherServletInitializer {
  getRootConfig = () => [Db];
  getServletConfig = () => [Bank];
  getServletMappings = () => ['/'];
}

export default createApp(Initializer);
