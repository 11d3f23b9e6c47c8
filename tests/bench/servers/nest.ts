// Nest's decorators are of the older kind, so they are applied as its compiler would apply them.
import 'reflect-metadata';
import cookie from '@fastify/cookie';
import helmet from '@fastify/helmet';
import * as nest from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { FastifyAdapter, RouteConfig } from '@nestjs/platform-fastify';
import { renderPage, renderSite, sessions, signIn } from '../apps/eta.js';
import { Flag, greeting, HOST, Id, otherRoutes, PORT, ROOT, Signup, TOKEN, User } from '../apps/shared.js';

const { Body, Controller, Get, Header, HttpCode, Module, Param, Post, Query, Redirect, Req, UseGuards } = nest;

const pipe = (schema) => ({
  transform(value) {
    const parsed = schema.safeParse(value);
    if (!parsed.success) throw new nest.BadRequestException();
    return parsed.data;
  },
});

const guards = UseGuards(
  {
    canActivate(context) {
      const request = context.switchToHttp().getRequest();
      if (request.headers.authorization !== TOKEN) throw new nest.UnauthorizedException();
      request.user = 'bench';
      return true;
    },
  },
  {
    canActivate(context) {
      const request = context.switchToHttp().getRequest();
      request.tenant = request.headers['x-tenant'] ?? 'main';
      return true;
    },
  },
);

class BenchController {}
Controller()(BenchController);

function route(name, decorators, parameters, method) {
  const { prototype } = BenchController;
  prototype[name] = method;
  for (const [index, decorate] of parameters.entries()) decorate(prototype, name, index);
  for (const decorate of decorators) decorate(prototype, name, Object.getOwnPropertyDescriptor(prototype, name));
}

for (const path of otherRoutes(':id')) route(path, [Get(path)], [], () => greeting());
route('json', [Get('/json')], [], () => greeting());
route(
  'show',
  [Get('/api/users/:id'), guards],
  [Param('id', pipe(Id)), Query('active', pipe(Flag)), Req()],
  (id, active, { tenant }) => ({ id, active, tenant }),
);
route('create', [Post('/api/users'), HttpCode(200), guards], [Body(pipe(User))], (user) => ({ id: 7, ...user }));
route('page', [Get('/page'), Header('content-type', 'text/html; charset=UTF-8')], [], () => renderPage());
route('form', [Post('/form'), Redirect()], [Body(pipe(Signup))], ({ age }) => ({
  url: `/done/${age}`,
  statusCode: 302,
}));
route('login', [Get('/login')], [nest.Res()], (reply) => reply.header('set-cookie', signIn()).send());
route(
  'site',
  [Get('/site'), RouteConfig({ helmet: {} }), Header('content-type', 'text/html; charset=UTF-8')],
  [Req()],
  ({ headers }) => {
    const user = sessions.get(
      app
        .getHttpAdapter()
        .getInstance()
        .parseCookie(headers.cookie ?? '').SESSION,
    )?.user;
    if (!user) throw new nest.UnauthorizedException();
    return renderSite(user);
  },
);

class BenchModule {}
Module({ controllers: [BenchController] })(BenchModule);

const app = await NestFactory.create(BenchModule, new FastifyAdapter(), { logger: false });
await app.register(helmet, { global: false });
await app.register(cookie, { hook: false });
app.useStaticAssets({ root: `${ROOT}/public/assets`, prefix: '/assets/' });
await app.listen(PORT, HOST);
