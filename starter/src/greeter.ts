import { Service } from 'hono-webmvc';

@Service()
export class Greeter {
  greet(name: string): string {
    return `Hello, ${name}!`;
  }
}
