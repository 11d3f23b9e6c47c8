import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  beans,
  CONTEXT_LOADER,
  dispatcher,
  echo,
  imported,
  importedSpring,
  java,
  SPRING_XML,
  scan,
  WEB_XML,
  webApp,
} from './support.js';

const HANDLERS = String.raw`import static app.Paths.*;
@RestController @RequestMapping("/api") public class Api extends Base {
  private final Logger log = LoggerFactory.getLogger(Api.class);
  @GetMapping({ ITEMS + "/{id:\\d+}", "/old/{id}" }) String item(@PathVariable long id, @RequestHeader("X-Unit") String unit,
      @CookieValue(value = "size", required = false) Integer size, boolean all) {
    log.info("item {}", id);
    return id + unit + " " + size + " " + all;
  }
  @RequestMapping(path = ITEMS, method = { RequestMethod.PUT, RequestMethod.POST }, consumes = MediaType.APPLICATION_JSON_VALUE, headers = "X-Version=2")
  @ResponseStatus(HttpStatus.CREATED) Item save(@Valid @RequestBody Item item) { item.setName(item.getName().trim()); return item; }
  @PostMapping("/unchecked") Item unchecked(@RequestBody Item item) { return item; }
  @GetMapping("/same") boolean same(String a, HttpSession session) { return a.equals(session.getAttribute("a")); }
  @GetMapping("/map") Map<String, Object> map(@RequestParam List<Integer> function) {
    Map<String, Object> result = new HashMap<>();
    result.put("count", function.size());
    result.put("text", "it's \"quoted\" */ é\n");
    return result;
  }
  @GetMapping("/query") String query(@RequestParam Map<String, String> all) { String text = all.getOrDefault("a", "none"); text += all.get("b"); return text; }
  @GetMapping("/missing") String missing() { throw new MissingException("no item"); }
  @GetMapping("/refused") String refused() { throw new IllegalStateException("not now"); }
  @GetMapping("/overload") String item() { return "second"; }
  @GetMapping("/overload") String twin() { return "twin"; }
  @GetMapping("/service") String service() { String name = "a"; return items.find(name); /* kept */ }
  @GetMapping("/identity") boolean identity(@RequestParam String a) { return a == "a"; }
  @GetMapping("/logged") String logged() { log.info(items.delete()); return "done"; }
  @GetMapping("/secured") @PreAuthorize("hasRole('A')") String secured() { return "secret"; }
  @GetMapping("/custom") @Audited String custom() { return "secret"; }
  @GetMapping("/own") @Transactional String own() { return "secret"; }
  @GetMapping("/account") String account(Account account) { return account.getName(); }
  @PostMapping("/odd") String odd(@Valid Odd odd) { return "secret"; }
  public String guarded() { return "secret"; }
}`;

const api = await importedSpring(
  [
    scan('app'),
    '<context:component-scan base-package="some"><context:exclude-filter type="regex" expression=".*Left.*"/></context:component-scan>',
    '<context:component-scan base-package="maybe"><context:exclude-filter type="custom" expression="a.Filter"/></context:component-scan>',
    `<beans profile="dev">${scan('dev')}</beans>`,
  ],
  java({
    'app.Api': HANDLERS,
    'app.Paths': 'interface Paths { String ITEMS = "/it" + "ems"; }',
    'app.Base': `abstract class Base {
      @GetMapping("/inherited") String inherited() { return "base"; }
      @GetMapping("/guarded") @RolesAllowed("A") abstract String guarded();
    }`,
    'app.Item': `@Data class Item { @NotBlank @Pattern(regexp = "[a-z ]+") String name; @Max(5) int stars = 3; @Valid List<Tag> tags; }`,
    'app.Tag': 'record Tag(@NotNull String label) {}',
    'app.Odd': '@Data class Odd { @Unique String name; }',
    'app.Account': '@Data class Account { String name; }',
    'app.Accounts': 'class Accounts implements HandlerMethodArgumentResolver { Class<?> type = Account.class; }',
    'app.Transactional': '@interface Transactional {}',
    'app.MissingException':
      '@ResponseStatus(HttpStatus.NOT_FOUND) class MissingException extends RuntimeException { MissingException(String text) { super(text); } }',
    'app.Advice': `@RestControllerAdvice(assignableTypes = { Api.class, Prepared.class }) class Advice {
      @ExceptionHandler @ResponseStatus(HttpStatus.CONFLICT) String conflict(IllegalStateException error) { return error.getMessage(); }
    }`,
    'app.Whole': echo('Whole', '/whole', '@Secured("A")'),
    'app.Foreign': echo('Foreign', '/foreign').replace('Foreign', 'Foreign extends LibraryController'),
    'app.Prepared': echo('Prepared', '/prepared').replace(
      '{',
      '{ @ModelAttribute void check() { users.check(); } @ExceptionHandler(Exception.class) String any() { return "fine"; }',
    ),
    'app.Bound': `@RestController class Bound { @InitBinder void bind(WebDataBinder binder) { binder.setDisallowedFields("stars"); }
      @PostMapping("/bound") Item post(Item item) { return item; } }`,
    'app.admin.Advised': echo('Advised', '/advised'),
    'app.Check': '@Aspect class Check { @Before("execution(* app.admin..*.*(..))") void check() {} }',
    'app.Broken': echo('Broken', '/broken').replace('return', 'int ] = ; return'),
    'some.Kept': echo('Kept', '/kept'),
    'some.LeftOut': echo('LeftOut', '/left-out'),
    'maybe.Doubtful': echo('Doubtful', '/doubtful'),
    'dev.Console': echo('Console', '/console'),
    'other.Unscanned': echo('Unscanned', '/unscanned'),
  }),
);

const json = (body: object, method = 'POST') => ({
  method,
  headers: { 'content-type': 'application/json', 'x-version': '2' },
  body: JSON.stringify(body),
});

test('a mapping keeps its paths, conditions and arguments', async () => {
  assert.is(await api.text('/api/items/7', { headers: { 'x-unit': 'kg' } }), '7kg null false');
  assert.is(await api.text('/api/old/7?all=true', { headers: { 'x-unit': 'g', cookie: 'size=2' } }), '7g 2 true');
  await api.answers({
    '/api/items/7': 400,
    '/api/items/x': 404,
    'DELETE /api/items': 405,
    'PUT /api/items': 415,
    '/api/inherited': 200,
  });
});

test('a body is checked by its constraints where Java checked it, and only there', async () => {
  const saved = await api.request('/api/items', json({ name: ' pen ', other: 1 }, 'PUT'));
  assert.equal([saved.status, await saved.json()], [201, { name: 'pen', stars: 3, tags: null }]);
  for (const body of [{}, { name: ' ' }, { name: 'pen!' }, { name: 'pen', stars: 6 }, { name: 'pen', tags: [{}] }]) {
    assert.is((await api.request('/api/items', json(body))).status, 400, JSON.stringify(body));
    assert.is((await api.request('/api/unchecked', json(body))).status, 200);
  }
});

test('maps, strings and errors mean what they meant in Java', async () => {
  assert.equal(JSON.parse(await api.text('/api/map?function=1,2')), { count: 2, text: 'it\'s "quoted" */ é\n' });
  assert.equal([await api.text('/api/query'), await api.text('/api/query?a=1&b=2')], ['nonenull', '12']);
  const refused = await api.request('/api/refused');
  assert.equal([refused.status, await refused.text()], [409, 'not now']);
  await api.answers({ '/api/missing': 404, '/api/same?a=1': 200, '/api/same': 500 });
});

test('of two handlers with one mapping the first is kept, and the second reported', async () => {
  assert.is(await api.text('/api/overload'), 'second');
  assert.match(api.printed, 'The mapping of Api.twin is not translated: another handler has the same one');
});

test('a body that is not wholly understood answers 501, and keeps its Java', async () => {
  await api.answers({ '/api/service': 501, '/api/identity?a=a': 501, '/api/logged': 501 });
  assert.match(api.files['controllers/api.ts'], /\/\/ \| .*return items\.find\(name\); \/\* kept \*\//);
  assert.match(api.printed, /Api\.java:\d+: Api\.service is not translated: items\.find\(name\) is not understood/);
});

for (const [cause, requests] of Object.entries({
  'a security annotation, on the method, its class or what it overrides': ['/api/secured', '/whole', '/api/guarded'],
  "an annotation that is not known, or that is the project's own": ['/api/custom', '/api/own'],
  'a parameter that a resolver may provide': ['/api/account?name=root'],
  'a constraint that is not known': ['POST /api/odd'],
  'a superclass that is not in the project': ['/foreign'],
  'a model attribute method that is not translated': ['/prepared'],
  'an @InitBinder method': ['POST /bound'],
  'an aspect': ['/advised'],
  'a syntax error': ['/broken'],
  'a scan that may not have found it': ['/doubtful', '/console'],
})) {
  test(`a handler stays closed for ${cause}`, () =>
    api.answers(Object.fromEntries(requests.map((request) => [request, 501]))));
}

test('a file with a syntax error is reported', () => {
  assert.match(api.printed, /Broken\.java:2: This file has a syntax error/);
});

test('only the controllers that Spring found are served', async () => {
  await api.answers({ '/kept': 200, '/left-out': 404, '/unscanned': 404 });
  assert.match(api.printed, 'No dispatcher scans or declares Unscanned');
});

test('the report has the guards first, then the counts, then the rest by kind', () => {
  const headings = api.printed.match(/^[A-Z][^/\n]*:(?: +runs +left)?$/gm).map((line) => line.split(/[,( ]/)[0]);
  assert.equal(headings, ['Guards', 'What', 'Handlers', 'Other', 'Settings']);
  assert.ok(api.printed.indexOf('@PreAuthorize may guard it') < api.printed.indexOf('What runs'));
});

test('under *.do, a mapping matches with the extension, unless another has that path', async () => {
  const app = await imported({
    [WEB_XML]: webApp(dispatcher('app', '*.do')),
    [SPRING_XML]: beans(scan('app')),
    ...java({
      'app.Pages': `@RestController class Pages {
        @RequestMapping("/list") String list() { return "list"; }
        @RequestMapping("/user/{id}") String user(@PathVariable int id) { return "user " + id; }
        @RequestMapping("/both") String bare() { return "bare"; }
        @RequestMapping("/both.do") String exact() { return "exact"; }
      }`,
    }),
  });
  assert.equal(await Promise.all(['/list.do', '/user/7.do', '/both.do'].map((path) => app.text(path))), [
    'list',
    'user 7',
    'exact',
  ]);
  await app.answers({ '/list': 404 });
});

test("the root context's controllers reach a lone dispatcher, and several only if the root maps them", async () => {
  const site = (root: string, ...others: string[]) =>
    imported({
      [WEB_XML]: webApp(CONTEXT_LOADER, dispatcher(), ...others),
      [SPRING_XML]: beans(),
      'WEB-INF/other-servlet.xml': beans(),
      'WEB-INF/applicationContext.xml': beans(scan('app'), root),
      ...java({ 'app.Home': echo('Home', '/home') }),
    });
  await (await site('')).answers({ '/home': 200 });
  await (await site('', dispatcher('other', '/other/*'))).answers({ '/home': 404, '/other/home': 404 });
  await (await site('<mvc:annotation-driven/>', dispatcher('other', '/other/*'))).answers({
    '/home': 200,
    '/other/home': 200,
  });
});

test('a source in another encoding is translated once --encoding names it', async () => {
  const [[path, text]] = Object.entries(
    java({ 'app.Home': echo('Home', '/home').replace('return "/home"', 'return "café"') }),
  );
  const files = { [path]: Buffer.from(text, 'latin1') };
  assert.match((await importedSpring([scan('app')], files)).printed, 'name the encoding with --encoding');
  assert.is(
    await (await importedSpring([scan('app')], files, { flags: ['--encoding', 'windows-1252'] })).text('/home'),
    'café',
  );
});

test.run();
