;;; ntlang-mode.el --- Major mode for NTLang  -*- lexical-binding: t -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "29.1"))

;;; Commentary:

;; Colours, comments and indentation for NTLang.  `M-x eglot' starts the language server.

;;; Code:

(defconst ntlang-keywords
  '("var" "fn" "if" "else" "while" "for" "in" "break" "continue" "return" "true" "false" "none" "this")
  "The words that cannot be names.")

(defconst ntlang-font-lock-keywords
  `((,(regexp-opt ntlang-keywords 'symbols) . font-lock-keyword-face)
    ("^\\s-*\\(word\\|syntax\\|import\\|test\\|bits\\|layout\\) +[\"[:alnum:]]" 1 font-lock-keyword-face)
    ("\\_<\\(try\\|catch\\|match\\) +[{[:alnum:]]" 1 font-lock-keyword-face)
    ("\\_<fn +\\(\\(?:\\sw\\|\\s_\\)+\\)" 1 font-lock-function-name-face)
    ("\\_<[0-9][[:alnum:]_]*" . font-lock-constant-face))
  "What is coloured, besides strings and comments.")

(defvar ntlang-mode-syntax-table
  (let ((table (make-syntax-table)))
    (dolist (sign (string-to-list "+-%&|^<>=!~'"))
      (modify-syntax-entry sign "." table))
    (modify-syntax-entry ?# "<" table)
    (modify-syntax-entry ?\n ">" table)
    (modify-syntax-entry ?/ ". 14b" table)
    (modify-syntax-entry ?* ". 23b" table)
    table)
  "The syntax of comments, strings and operators.")

(defun ntlang-indent-line ()
  "Indent this line one level more than the line of the bracket that it is in."
  (let* ((state (save-excursion (syntax-ppss (line-beginning-position))))
         (opener (nth 1 state))
         (closes (save-excursion (back-to-indentation) (looking-at-p "[]})]")))
         (column (if opener
                     (save-excursion (goto-char opener) (+ (current-indentation) (if closes 0 4)))
                   0)))
    (cond ((nth 8 state) 'noindent)
          ((> (current-column) (current-indentation)) (save-excursion (indent-line-to column)))
          (t (indent-line-to column)))))

;;;###autoload
(define-derived-mode ntlang-mode prog-mode "NTLang"
  "Major mode for NTLang scripts."
  (setq-local comment-start "# "
              font-lock-defaults '(ntlang-font-lock-keywords)
              indent-line-function #'ntlang-indent-line
              indent-tabs-mode nil
              electric-indent-chars (append "})]" electric-indent-chars)
              ;; A character such as '"' or '#' starts no string or comment.
              syntax-propertize-function (syntax-propertize-rules ("'\\([][\"#(){}]\\)'" (1 ".")))))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.ntl\\'" . ntlang-mode))

(defvar eglot-server-programs)
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(ntlang-mode "ntlang" "lsp")))

(provide 'ntlang-mode)
;;; ntlang-mode.el ends here
