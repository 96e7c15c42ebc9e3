/* What the source takes from PHP's headers beyond the bindings of ext-php-rs. build.rs makes it part of `zend::ffi`. */

#include "php.h"
#include "SAPI.h"
#include "ext/date/php_date.h"
#include "ext/pcre/php_pcre.h"
#include "ext/standard/basic_functions.h"
#include "ext/standard/php_incomplete_class.h"
#include "php_main.h"
#include "zend_attributes.h"
#include "zend_enum.h"
#include "zend_observer.h"
#include "zend_system_id.h"

#ifdef ZTS
/* ext-php-rs has it in its C library, but not in its bindings. */
void *ext_php_rs_tsrmg_bulk(int id);
#endif

#define CONSTANT(type, name) static const type zm_##name = name

CONSTANT(uint32_t, GC_NOT_COLLECTABLE);
CONSTANT(uint32_t, GC_STRING);
CONSTANT(uint32_t, GC_ARRAY);
CONSTANT(uint32_t, GC_FLAGS_SHIFT);
CONSTANT(uint32_t, IS_STR_INTERNED);
CONSTANT(uint32_t, IS_STR_PERMANENT);
CONSTANT(uint32_t, IS_ARRAY_IMMUTABLE);
CONSTANT(uint32_t, IS_OBJ_DESTRUCTOR_CALLED);
#if PHP_VERSION_ID >= 80400
CONSTANT(uint32_t, IS_OBJ_LAZY_UNINITIALIZED);
CONSTANT(uint32_t, IS_OBJ_LAZY_PROXY);
#endif
CONSTANT(uint32_t, IS_STATIC);

CONSTANT(uint32_t, HASH_FLAG_PACKED);
CONSTANT(uint32_t, HASH_FLAG_UNINITIALIZED);
CONSTANT(uint32_t, HASH_FLAG_STATIC_KEYS);
CONSTANT(uint32_t, HT_MIN_SIZE);
CONSTANT(uint32_t, HT_MIN_MASK);
CONSTANT(uint32_t, HT_INVALID_IDX);

CONSTANT(uint32_t, ZEND_ACC_ALLOW_DYNAMIC_PROPERTIES);
CONSTANT(uint32_t, ZEND_CLASS_CONST_IS_CASE);
CONSTANT(uint32_t, ZEND_ATTRIBUTE_PERSISTENT);
CONSTANT(int32_t, ZEND_INTERNAL_CLASS);
CONSTANT(uint32_t, ZEND_INTERNAL_FUNCTION);
CONSTANT(uint32_t, ZEND_CALL_FRAME_SLOT);
CONSTANT(uint32_t, ZEND_PROP_PURPOSE_DEBUG);
CONSTANT(uint32_t, ZEND_PROP_PURPOSE_ARRAY_CAST);
CONSTANT(uint32_t, ZEND_PROP_PURPOSE_VAR_EXPORT);

CONSTANT(uint32_t, TIMELIB_ZONETYPE_OFFSET);
CONSTANT(uint32_t, TIMELIB_ZONETYPE_ABBR);
CONSTANT(uint32_t, TIMELIB_ZONETYPE_ID);

CONSTANT(int32_t, SUCCESS);
CONSTANT(int32_t, FAILURE);
CONSTANT(int32_t, MODULE_TEMPORARY);
CONSTANT(uint8_t, MODULE_DEP_OPTIONAL);
CONSTANT(uint8_t, MODULE_DEP_REQUIRED);
CONSTANT(uint8_t, USING_ZTS);

#define ASSUME(fact) _Static_assert(fact, "zm_cache cannot serve this PHP, in which this is not so: " #fact)

/* For `Object::date`. */
ASSUME(offsetof(php_date_obj, time) == 0 && offsetof(php_date_obj, std) == 8);
/* For `Class::case`. */
ASSUME(offsetof(zend_class_constant, value) == 0);
ASSUME(__builtin_types_compatible_p(__typeof__(ZEND_CLASS_CONST_FLAGS((zend_class_constant *) 0)), uint32_t));
/* For `runtime::handle_interrupts`. */
ASSUME(sizeof(zend_atomic_bool) == sizeof(bool));
/* For `Zval`'s reference counts. */
ASSUME(offsetof(zend_refcounted, gc.refcount) == 0);

/* These may be inline functions, which no assertion can call. The optimiser removes the call unless one is false. */
void hash_slots_differ(void) __attribute__((error("zm_cache cannot serve this PHP, whose arrays have other hash slots")));

void check_hash_slots(void)
{
    /* For `value::image`: two slots for each bucket, and each holds a bucket's number. */
    if (HT_SIZE_TO_MASK(16) != (uint32_t) -32 || HT_IDX_TO_HASH(3) != 3) {
        hash_slots_differ();
    }
}
