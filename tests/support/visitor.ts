/** One client of an app, or of a server's URL. It keeps cookies by name, and follows no redirect. */
export function visitorOf(target, cookies = new Map<string, string>()) {
  async function request(path: string, init: RequestInit = {}): Promise<Response> {
    const cookie = [...cookies].map((pair) => pair.join('=')).join('; ');
    const options = { redirect: 'manual', ...init, headers: { ...(cookie && { cookie }), ...init.headers } } as const;
    const response = await (typeof target === 'string' ? fetch(target + path, options) : target.request(path, options));
    for (const line of response.headers.getSetCookie()) {
      const [, name, value] = /^([^=]+)=([^;]*)/.exec(line);
      if (/; Max-Age=0(;|$)/.test(line)) cookies.delete(name);
      else cookies.set(name, value);
    }
    return response;
  }
  return {
    cookies,
    request,
    text: async (path: string, init?: RequestInit) => (await request(path, init)).text(),
    post: (path: string, form = {}) => request(path, { method: 'POST', body: new URLSearchParams(form) }),
  };
}
