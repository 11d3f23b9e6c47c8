export { AdminController } from './admin-controller.js';
export { DirectoryController } from './directory-controller.js';
export { ErrorController } from './error-controller.js';
export { LoginController } from './login-controller.js';
export { PhotoController } from './photo-controller.js';
