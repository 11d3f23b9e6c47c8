import { Controller, Repository, RestController } from 'hono-webmvc';

@Controller()
export class Pages {}

@RestController()
export class Api {}

@Repository()
export default class Accounts {}
