<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use FFI;

/** Does what some extensions do against the engine's rules. Needs `SETTINGS`. */
final class ForeignCode
{
    public const SETTINGS = ['extension' => 'ffi', 'ffi.enable' => 1];

    /** Makes an element a string where it lies, whoever else has the array. That puts a heap pointer there. */
    public static function convertToString(array $array, string $key): void
    {
        // Kept, because FFI remembers a struct's fields by the address of its type.
        static $engine = null;
        $engine ??= FFI::cdef(<<<'C'
            typedef struct value { struct value *pointer; int type; int extra; } value;
            void *zend_rebuild_symbol_table(void);
            value *zend_hash_str_find(void *table, const char *key, size_t len);
            void _convert_to_string(value *element);
            C);
        // The table of variables leads to this function's own, and that to the array.
        $variable = $engine->zend_hash_str_find($engine->zend_rebuild_symbol_table(), 'array', 5)->pointer;
        $engine->_convert_to_string($engine->zend_hash_str_find($variable->pointer, $key, strlen($key)));
    }

    /** A real fault, which has nothing to do with the cache. */
    public static function crash(): void
    {
        FFI::cdef('size_t strlen(const char *text);')->strlen(null);
    }
}
