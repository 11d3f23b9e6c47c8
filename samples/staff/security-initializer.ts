import { AbstractSecurityWebApplicationInitializer, type HttpSecurity } from 'hono-webmvc/security';

/** Anyone may read, and only an editor may change anything. The rules cover the pages and the API alike. */
export class SecurityInitializer extends AbstractSecurityWebApplicationInitializer {
  protected override configure(http: HttpSecurity): void {
    http.authorize('/admin/**').hasRole('EDITOR');
    http.authorize({ path: '/**', method: ['GET', 'OPTIONS'] }).permitAll();
    // A remote call is a POST even if it only reads. What changes anything has @Secured.
    http.authorize('/remote/**').permitAll();
    http.authorize('/**').hasRole('EDITOR');
    http.formLogin({ loginPage: '/login' });
    http.httpBasic({ realm: 'Staff' });
  }
}
