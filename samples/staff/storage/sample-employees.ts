import type { Department } from '../domain/employee.js';

type Row = [name: string, title: string, department: Department, email: string, phone: string, startDate: string];

/** Made-up people, with addresses and numbers that are reserved for examples. */
export const SAMPLE_EMPLOYEES: readonly Row[] = [
  ['Ada Sample', 'Principal engineer', 'engineering', 'ada@example.com', '+1 202 555 0101', '2016-01-01'],
  ['Ben Example', 'Product designer', 'design', 'ben@example.com', '+1 202 555 0102', '2019-06-08'],
  ['Cleo Placeholder', 'Head of sales', 'sales', 'cleo@example.com', '+1 202 555 0103', '2022-11-15'],
  ['Dev Testcase', 'Support lead', 'support', 'dev@example.com', '+1 202 555 0104', '2016-04-22'],
  ['Elif Demo', 'Controller', 'finance', 'elif@example.com', '+1 202 555 0105', '2019-09-02'],
  ['Finn Fixture', 'Backend engineer', 'engineering', 'finn@example.com', '+1 202 555 0106', '2022-02-09'],
  ['Grace Mockup', 'Design lead', 'design', 'grace@example.com', '+1 202 555 0107', '2016-07-16'],
  ['Hugo Lorem', 'Account executive', 'sales', 'hugo@example.com', '+1 202 555 0108', '2019-12-23'],
  ['Iris Ipsum', 'Site reliability engineer', 'engineering', 'iris@example.com', '+1 202 555 0109', '2022-05-03'],
  ['Jane Doe', 'Payroll specialist', 'finance', 'jane@example.com', '+1 202 555 0110', '2016-10-10'],
  ['John Doe', 'Support engineer', 'support', 'john@example.com', '+1 202 555 0111', '2019-03-17'],
  ['Kai Template', 'Frontend engineer', 'engineering', 'kai@example.com', '+1 202 555 0112', '2022-08-24'],
  ['Lena Draft', 'User researcher', 'design', 'lena@example.com', '+1 202 555 0113', '2016-01-04'],
  ['Max Mustermann', 'Sales engineer', 'sales', 'max@example.com', '+1 202 555 0114', '2019-06-11'],
  ['Nia Specimen', 'Technical writer', 'support', 'nia@example.com', '+1 202 555 0115', '2022-11-18'],
  ['Omar Prototype', 'Data engineer', 'engineering', 'omar@example.com', '+1 202 555 0116', '2016-04-25'],
  ['Pia Preview', 'Financial analyst', 'finance', 'pia@example.com', '+1 202 555 0117', '2019-09-05'],
  ['Quinn Sandbox', 'Test engineer', 'engineering', 'quinn@example.com', '+1 202 555 0118', '2022-02-12'],
  ['Émile Exemple', 'Illustrator', 'design', 'emile@example.com', '+1 202 555 0119', '2016-07-19'],
  ['张三', '客户经理', 'sales', 'zhang.san@example.com', '+1 202 555 0120', '2019-12-26'],
  ['李四', '软件工程师', 'engineering', 'li.si@example.com', '+1 202 555 0121', '2022-05-06'],
  ['王五', '客服专员', 'support', 'wang.wu@example.com', '+1 202 555 0122', '2016-10-13'],
];
