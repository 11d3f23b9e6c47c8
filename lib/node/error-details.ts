// The page that a developer gets for a 5xx. It is in this folder since it reads source files, and so no edge bundle has it.

import { readFileSync } from 'node:fs';
import { isAbsolute, join, relative } from 'node:path';
import process from 'node:process';
import { fileURLToPath } from 'node:url';
import { titleOf } from '../http/status.js';
import type { ErrorDetails } from '../resource/platform.js';
import type { Resources } from '../resource/resources.js';
import { type Frame, framesOf, isUserFrame } from '../support/development.js';
import { causeChain } from '../support/errors.js';
import { escapeHtml } from '../support/html.js';
import { TemplateError } from '../template/template.js';
import { ERROR_DETAILS_STYLE } from './error-details-style.js';
import { COMPILED } from './template-compiler.js';

const SECRET =
  /pass|pwd|secret|token|cookie|auth|credential|api[-_]?key|private[-_]?key|session|signature|card|cvc|cvv|otp|\bpin\b/i;
const LINES_AROUND = 5;
const MAX_ROWS = 100;
const MAX_TEXT = 300;

function tag(name: string, html: string, className?: string): string {
  return `<${name}${className ? ` class="${className}"` : ''}>${html}</${name}>`;
}

function shortened(text: string): string {
  return escapeHtml(text.length > MAX_TEXT ? `${text.slice(0, MAX_TEXT)}…` : text);
}

/** A frame with a path for its file. That of a compiled template gets the template's file and line. */
function located(frame: Frame, resources: Resources): Frame {
  const place = resources.placeIn?.(`    at ${frame.file}:${frame.line}`);
  if (place?.line) return { name: 'template', file: join(resources.description, place.file), line: place.line };
  return frame.file.startsWith('file:///') ? { ...frame, file: fileURLToPath(frame.file) } : frame;
}

function framesIn(error: Error, resources: Resources): Frame[] {
  if (error instanceof TemplateError && !(error.cause instanceof Error) && error.place.line)
    return [{ name: 'template', file: join(resources.description, error.place.file), line: error.place.line }];
  // A message may hold a client's text, which must not pass for a frame and choose the file that is shown.
  const { stack = '', message } = error;
  const start = stack.indexOf(message);
  const frames = start < 0 ? [] : framesOf(stack.slice(start + message.length));
  return frames.map((frame) => located(frame, resources)).filter(({ file }) => !file.includes(COMPILED));
}

function placeOf({ file, line }: Frame): string {
  const near = isAbsolute(file) ? relative(process.cwd(), file) : file;
  return escapeHtml(`${near.startsWith('..') ? file : near}:${line}`);
}

function linesOf(file: string): string[] {
  try {
    const bytes = readFileSync(file);
    return bytes.toString(bytes[0] === 0xff ? 'utf16le' : 'utf8').split(/\r\n?|\n/);
  } catch {
    return [];
  }
}

function excerpt(frame: Frame): string {
  const first = Math.max(frame.line - LINES_AROUND, 1);
  const rows = linesOf(frame.file)
    .slice(first - 1, frame.line + LINES_AROUND)
    .map((text, index) =>
      tag(
        'div',
        tag('small', String(first + index)) + shortened(text),
        first + index === frame.line ? 'failing' : undefined,
      ),
    );
  return rows.length > 0 ? tag('figure', tag('figcaption', placeOf(frame)) + tag('pre', rows.join(''))) : '';
}

function frameList(frames: readonly Frame[]): string {
  const items = frames.map((frame) =>
    tag('li', `${tag('b', escapeHtml(frame.name ?? '(anonymous)'))} ${tag('span', placeOf(frame))}`),
  );
  return items.length > 0 ? tag('ol', items.join('')) : '';
}

function heading(error: Error, level: string): string {
  const [first = '', ...rest] = (error instanceof TemplateError ? error.reason : String(error.message)).split('\n');
  return (
    tag(level, escapeHtml(first || error.name)) +
    (rest.length > 0 ? tag('pre', escapeHtml(rest.join('\n')), 'more') : '')
  );
}

/** The failing source, the application's frames, and then the others, folded away. */
function trace(error: Error, resources: Resources): string {
  const frames = framesIn(error, resources);
  const own = frames.filter(isUserFrame);
  const others = frames.filter((frame) => !own.includes(frame));
  const summary = tag('summary', `${others.length} more frames, in packages and the runtime`);
  const folded = others.length > 0 ? `<details${own[0] ? '' : ' open'}>${summary}${frameList(others)}</details>` : '';
  return (own[0] ? excerpt(own[0]) : '') + frameList(own) + folded;
}

function table(title: string, entries: readonly (readonly [string, string])[]): string {
  const rows = entries.slice(0, MAX_ROWS).map(([name, value]) => {
    const shown = SECRET.test(name) ? tag('em', 'hidden') : shortened(value);
    return tag('tr', tag('th', shortened(name)) + tag('td', shown));
  });
  const more = entries.length > MAX_ROWS ? tag('p', `And ${entries.length - MAX_ROWS} more.`, 'quiet') : '';
  return tag(
    'section',
    tag('h2', title) + (rows.length > 0 ? tag('table', rows.join('')) + more : tag('p', 'None', 'quiet')),
  );
}

export function errorDetailsPage(details: ErrorDetails, resources: Resources): string {
  const { status, facts, parameters, headers, modelKeys } = details;
  // A template's error only adds a place to its cause, whose frames have that place too.
  const [error = details.error, ...causes] = causeChain(details.error).filter(
    (link) => !(link instanceof TemplateError && link.cause instanceof Error && resources.placeIn?.(link.cause.stack)),
  );
  const title = `${status} ${titleOf(status)}`;
  const keys = modelKeys?.map((key) => tag('code', shortened(key))).join(' ') || tag('span', 'Empty', 'quiet');
  // A query may hold a secret too.
  const safeHeaders = headers.map(
    ([name, value]) => [name, name === 'referer' ? value.replace(/\?.*/, '') : value] as const,
  );
  const body = [
    tag(
      'header',
      tag('p', `${title} · ${escapeHtml(error.name)}`, 'status') +
        heading(error, 'h1') +
        facts.map((fact) => tag('p', escapeHtml(fact), 'fact')).join(''),
    ),
    tag('section', trace(error, resources)),
    ...causes.map((cause) =>
      tag('section', tag('h2', `Caused by ${escapeHtml(cause.name)}`) + heading(cause, 'h3') + trace(cause, resources)),
    ),
    modelKeys ? tag('section', tag('h2', 'Keys of the model') + tag('p', keys)) : '',
    table('Parameters', parameters),
    table('Headers', safeHeaders),
    tag(
      'footer',
      'This page is for development. With NODE_ENV=production, visitors get the error page of the application.',
    ),
  ];
  const head = `<meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>${title}</title><style>${ERROR_DETAILS_STYLE}</style>`;
  return `<!doctype html><html lang="en">${head}${body.join('')}</html>`;
}
