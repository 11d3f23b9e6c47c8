import { createHash } from 'node:crypto';
import {
  Controller,
  GetMapping,
  inject,
  pathVariable,
  ResponseEntity,
  ResponseStatusException,
  requestParam,
} from 'hono-webmvc';
import * as z from 'zod';
import { EmployeeService } from '../../services/index.js';

@Controller()
export class PhotoController {
  readonly #employees = inject(EmployeeService);

  @GetMapping(
    '/employees/{id}/photo',
    pathVariable('id', z.int()),
    requestParam('download', z.boolean().default(false)),
  )
  async photo(id: number, download: boolean): Promise<ResponseEntity<Uint8Array>> {
    const photo = await this.#employees.photoOf(id);
    if (!photo) throw new ResponseStatusException(404);
    const { name, type, bytes } = photo;
    const entity = download ? ResponseEntity.attachment(bytes, name) : ResponseEntity.ok(bytes);
    return entity
      .contentType(type)
      .cacheControl('no-cache')
      .eTag(createHash('sha256').update(bytes).digest('base64url'));
  }
}
