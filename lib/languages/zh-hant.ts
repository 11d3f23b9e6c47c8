import { zhTW as zodLocale } from 'zod/v4/locales';
import type { ValidationLanguage } from '../schema/texts.js';

/** Validation messages in Traditional Chinese. */
export const zhHant: ValidationLanguage = {
  tag: 'zh-Hant',
  zodLocale,
  texts: {
    required: '此欄位為必填',
    text: '必須是文字',
    wholeNumber: '必須是整數，例如 12',
    number: '必須是數字，例如 1.5',
    range: '必須介於 {0} 和 {1} 之間',
    boolean: '必須是 true 或 false',
    date: '必須是 {0} 格式的日期，例如 {1}',
    oneOf: '必須是下列其中一個值：{0}',
    allowedValue: '必須是允許的值之一',
    format: '格式不正確',
    empty: '必須留空',
    file: '必須是以 multipart/form-data 傳送的檔案',
    notFile: '必須是文字，不能是檔案',
    group: '必須是一組欄位',
    rows: '必須是各列帶編號的清單，例如 {0}',
    tooMany: '最多只能有 {0} 個值',
    tooComplex: '過於複雜，無法驗證',
  },
};
