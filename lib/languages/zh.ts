import { zhCN as zodLocale } from 'zod/v4/locales';
import type { ValidationLanguage } from '../schema/texts.js';

/** Validation messages in Simplified Chinese. */
export const zh: ValidationLanguage = {
  tag: 'zh-Hans',
  zodLocale,
  texts: {
    required: '此项为必填项',
    text: '必须是文本',
    wholeNumber: '必须是整数，例如 12',
    number: '必须是数字，例如 1.5',
    range: '必须介于 {0} 和 {1} 之间',
    boolean: '必须是 true 或 false',
    date: '必须是 {0} 格式的日期，例如 {1}',
    oneOf: '必须是以下值之一：{0}',
    allowedValue: '必须是允许的值之一',
    format: '格式不正确',
    empty: '必须为空',
    file: '必须是以 multipart/form-data 发送的文件',
    notFile: '必须是文本，不能是文件',
    group: '必须是一组字段',
    rows: '必须是各行带编号的列表，例如 {0}',
    tooMany: '最多只能有 {0} 个值',
    tooComplex: '过于复杂，无法校验',
  },
};
