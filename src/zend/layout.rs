//! What serialization needs to know of classes and objects: slots, hooks and enum cases.

use std::hash::Hasher;
use std::mem::offset_of;
use std::ptr::{NonNull, null_mut};

use super::unwinding::{check, guarded};
use super::{Array, Class, Object, PhpResult, Str, Zval, ffi};

const SERIALIZATION_FLAGS: u32 = ffi::ZEND_ACC_ALLOW_DYNAMIC_PROPERTIES
    | ffi::ZEND_ACC_ABSTRACT
    | ffi::ZEND_ACC_INTERFACE
    | ffi::ZEND_ACC_TRAIT
    | ffi::ZEND_ACC_ENUM
    | ffi::ZEND_ACC_NOT_SERIALIZABLE;

/// A method of a class that lasts for the request.
#[derive(Clone, Copy)]
pub struct Function {
    raw: NonNull<ffi::zend_function>,
    class: Class,
}

impl Function {
    pub fn is_internal(self) -> bool {
        // SAFETY: the function is valid, and each kind starts with its type.
        u32::from(unsafe { self.raw.as_ref().type_ }) == ffi::ZEND_INTERNAL_FUNCTION
    }

    /// Calls it as the serializer calls a hook: a `serialize()` inside it is no part of one that is under way.
    ///
    /// # Panics
    /// If `object` is not of the class that this was found in.
    pub fn call(self, object: &Object, arguments: &[Zval]) -> PhpResult {
        assert!(object.class() == self.class);
        // SAFETY: the function is a method of the object's class.
        super::serializer::locked(|| unsafe { object.call_known(self.raw.as_ptr(), arguments) })
    }
}

impl Class {
    fn entry(&self) -> &ffi::zend_class_entry {
        // SAFETY: the class is valid, and what is read here does not change once it is linked.
        unsafe { &*self.raw() }
    }

    /// With whatever follows a NUL, unlike `name`.
    pub fn full_name(&self) -> &Str {
        // SAFETY: a class has a name.
        unsafe { &*self.entry().name.cast() }
    }

    #[inline]
    pub fn is_enum(self) -> bool {
        self.entry().ce_flags & ffi::ZEND_ACC_ENUM != 0
    }

    pub fn forbids_serialization(self) -> bool {
        self.entry().ce_flags & ffi::ZEND_ACC_NOT_SERIALIZABLE != 0
    }

    /// Whether it implements `Serializable`.
    pub fn has_own_serializer(self) -> bool {
        self.entry().serialize.is_some()
    }

    /// Whether `unserialize()` would make a dynamic property of this name without a word.
    pub fn takes_dynamic(self, name: &Str) -> bool {
        self.entry().ce_flags & ffi::ZEND_ACC_ALLOW_DYNAMIC_PROPERTIES != 0
            && name.bytes().first() != Some(&0)
            // SAFETY: the table is valid and only read.
            && unsafe { ffi::zend_hash_find(&raw const self.entry().properties_info, name.raw()) }.is_null()
    }

    pub fn method(self, name: &str) -> Option<Function> {
        self.function(name).and_then(NonNull::new).map(|raw| Function { raw, class: self })
    }

    /// `__unserialize`, or else `__wakeup`.
    pub fn waking_hook(self) -> Option<Function> {
        NonNull::new(self.entry().__unserialize)
            .map(|raw| Function { raw, class: self })
            .or_else(|| self.method("__wakeup"))
    }

    /// The mangled name of the property in each slot. None for a slot that a redeclaration has left unused.
    pub fn slot_names(&self) -> impl Iterator<Item = Option<&Str>> {
        (0..self.slot_count()).map(|slot| self.slot_name(slot))
    }

    #[inline(always)]
    pub fn slot_count(self) -> usize {
        self.entry().default_properties_count.cast_unsigned() as usize
    }

    /// The slot of the property that `__sleep` means by `name`: a name that the class itself can use, or a mangled one.
    pub fn slot_named(self, name: &[u8]) -> Option<usize> {
        let is_mangled = name.first() == Some(&0);
        let bare = if is_mangled { name.rsplit(|&byte| byte == 0).next()? } else { name };
        // SAFETY: the table is valid and holds properties, each with a name.
        let found = unsafe {
            let table = &raw const self.entry().properties_info;
            let info = ffi::zend_hash_str_find(table, bare.as_ptr().cast(), bare.len()).as_ref();
            info.map(|info| &*info.value.ptr.cast::<ffi::zend_property_info>()).filter(|info| {
                let is_visible = info.flags & ffi::ZEND_ACC_PRIVATE == 0 || info.ce == self.raw();
                let is_meant = if is_mangled { (*info.name.cast::<Str>()).bytes() == name } else { is_visible };
                is_meant && info.flags & ffi::ZEND_ACC_STATIC == 0
            })
        };
        match found {
            // A property with hooks may have no slot.
            Some(info) => (info.offset as usize)
                .checked_sub(offset_of!(ffi::zend_object, properties_table))
                .map(|offset| offset / size_of::<ffi::zval>())
                .filter(|&slot| slot < self.slot_count()),
            // A parent's private property, which the class has declared again.
            None if is_mangled => self.slot_names().position(|each| each.is_some_and(|each| each.bytes() == name)),
            None => None,
        }
    }

    /// Whether the property's type takes the object. That can differ between processes, by their aliases of classes.
    pub fn slot_takes(self, slot: usize, object: &Zval) -> PhpResult<bool> {
        let Some(info) = self.slot_info(slot).filter(|info| info.type_.type_mask != 0) else { return Ok(true) };
        // SAFETY: both are valid. A strict check converts no object, and throws if it fails.
        guarded(|| unsafe {
            ffi::zend_verify_property_type(std::ptr::from_ref(info).cast_mut(), object.as_raw(), true)
        })?;
        check().map(|()| true).or_else(|thrown| thrown.catch().map(|_| false))
    }

    /// Whether its objects are nothing but a table of dynamic properties, as those of `stdClass` are.
    pub fn is_only_a_table(self) -> bool {
        let entry = self.entry();
        // SAFETY: a class that can have objects has this function, or null.
        let is_made_plainly = unsafe { entry.__bindgen_anon_2.create_object.is_none() };
        is_made_plainly
            && entry.properties_info.nNumOfElements == 0
            && self.slot_count() == 0
            && entry.ce_flags & ffi::ZEND_ACC_ALLOW_DYNAMIC_PROPERTIES != 0
    }

    pub fn is_typed(self, slot: usize) -> bool {
        self.slot_info(slot).is_some_and(|info| info.type_.type_mask != 0)
    }

    fn slot_infos(&self) -> impl Iterator<Item = Option<&ffi::zend_property_info>> {
        (0..self.slot_count()).map(|slot| self.slot_info(slot))
    }

    #[inline]
    fn slot_info(&self, slot: usize) -> Option<&ffi::zend_property_info> {
        if slot >= self.slot_count() {
            return None;
        }
        // SAFETY: a linked class has a place in the table for each slot, holding null or the slot's property.
        unsafe { self.entry().properties_info_table.add(slot).read().as_ref() }
    }

    pub fn slot_name(&self, slot: usize) -> Option<&Str> {
        // SAFETY: a property has a name.
        self.slot_info(slot).map(|info| unsafe { &*info.name.cast::<Str>() })
    }

    /// Feeds `hasher` all that decides where `unserialize()` puts a property, and whether a value has the right type.
    pub fn describe_layout(self, hasher: &mut impl Hasher) {
        let entry = self.entry();
        let mut write = |bytes: &[u8]| {
            hasher.write_usize(bytes.len());
            hasher.write(bytes);
        };
        let hooks = [!entry.__serialize.is_null(), !entry.__unserialize.is_null(), self.has_own_serializer()];
        write(&hooks.map(u8::from));
        write(bytemuck::bytes_of(&[entry.ce_flags & SERIALIZATION_FLAGS, entry.properties_info.nNumOfElements]));
        // SAFETY: a linked class has its parent and its interfaces as classes, and a type's name is a new string.
        unsafe {
            let parents = std::iter::successors(Some(self.raw()), |&class| {
                Some((*class).__bindgen_anon_1.parent).filter(|parent| !parent.is_null())
            });
            let interfaces =
                (0..entry.num_interfaces as usize).map(|index| *entry.__bindgen_anon_3.interfaces.add(index));
            for class in parents.chain(interfaces) {
                write(Self::from_raw(class).full_name().bytes());
            }
            for info in self.slot_infos() {
                let Some(info) = info else {
                    write(&[]);
                    continue;
                };
                write((*info.name.cast::<Str>()).bytes());
                if info.type_.ptr.is_null() {
                    write(&info.type_.type_mask.to_ne_bytes());
                } else {
                    write(Zval::from_string(ffi::zend_type_to_string(info.type_)).as_bytes().unwrap_or_default());
                }
            }
        }
    }

    /// None unless this is an enum with such a case.
    pub fn case(self, name: &[u8]) -> PhpResult<Option<Zval>> {
        let name = Zval::from(name);
        let name = name.as_string().expect("the name is a string");
        // SAFETY: the table is valid and holds constants, whose flags lie in their value's last word.
        let is_case = unsafe {
            let found = ffi::zend_hash_find(&raw const self.entry().constants_table, name.raw()).as_ref();
            found.is_some_and(|found| {
                (*found.value.ptr.cast::<ffi::zval>()).u2.extra & ffi::ZEND_CLASS_CONST_IS_CASE != 0
            })
        };
        if !is_case || !self.is_enum() {
            return Ok(None);
        }
        // SAFETY: the case exists, and its object lasts for the request.
        let case = guarded(|| unsafe { ffi::zend_enum_get_case(self.raw(), name.raw()) })?;
        // SAFETY: without an exception, the case has been made.
        check().map(|()| Some(unsafe { &*case.cast::<Object>() }.into()))
    }
}

impl Object {
    /// Whether its slots and dynamic properties are all that `serialize()` would see, just as they are.
    #[inline]
    pub fn has_plain_properties(&self) -> bool {
        // SAFETY: the object and its handlers are valid.
        unsafe {
            let object = &*self.raw();
            let standard = &raw const ffi::std_object_handlers;
            #[cfg(php84)]
            if object.extra_flags & (ffi::IS_OBJ_LAZY_UNINITIALIZED | ffi::IS_OBJ_LAZY_PROXY) != 0 {
                return false;
            }
            let address =
                |handlers: *const ffi::zend_object_handlers| (*handlers).get_properties.map(|get| get as usize);
            object.handlers == standard
                || ((*object.handlers).get_properties_for.is_none() && address(object.handlers) == address(standard))
        }
    }

    /// The declared properties as they lie in the object, undefined ones and PHP references included.
    ///
    /// # Safety
    /// No PHP code runs while the result is used.
    #[inline]
    pub unsafe fn slots(&self) -> &[Zval] {
        // SAFETY: the object has a slot for each of its class's properties, right after its head.
        unsafe { std::slice::from_raw_parts(self.first_slot().cast(), self.slot_count()) }
    }

    /// The table that has its dynamic properties, if it has one. The declared ones may be there as `IS_INDIRECT`.
    ///
    /// # Safety
    /// No PHP code runs while the result is used.
    #[inline]
    pub unsafe fn property_table(&self) -> Option<&Array> {
        // SAFETY: the pointer is null or a valid table.
        unsafe { (*self.raw()).properties.cast::<Array>().as_ref() }
    }

    /// Gives a new object a dynamic property, without any check or magic. False if it has one of that name.
    pub fn add_dynamic(&self, name: &Str, value: Zval) -> bool {
        // SAFETY: the standard handler gives the object's own table, which takes over the value's reference if it adds it.
        let added = unsafe { ffi::zend_hash_add(ffi::zend_std_get_properties(self.raw()), name.raw(), value.as_raw()) };
        !added.is_null() && {
            std::mem::forget(value);
            true
        }
    }

    /// Makes a map the properties of a new object whose class `is_only_a_table`. False if it has some, or others have the map.
    pub fn adopt_table(&self, table: Zval) -> bool {
        // SAFETY: the object takes over the only reference to the table.
        unsafe {
            let is_fit = table.as_array().is_some_and(|array| !array.is_vector()) && table.reference_count() == Some(1);
            if !is_fit || !(*self.raw()).properties.is_null() {
                return false;
            }
            (*self.raw()).properties = std::mem::ManuallyDrop::new(table).payload() as *mut _;
        }
        true
    }

    /// For an object that never got its state.
    pub fn skip_destructor(&self) {
        // SAFETY: the object is valid, and its flags are a plain integer.
        unsafe { (*self.raw()).gc.u.type_info |= ffi::IS_OBJ_DESTRUCTOR_CALLED };
    }

    /// As `clone`. None if the class forbids it.
    pub fn cloned(&self) -> PhpResult<Option<Zval>> {
        // SAFETY: the handler is the object's own, and gives a new object with one reference.
        let copy =
            guarded(|| unsafe { (*(*self.raw()).handlers).clone_obj.map_or(null_mut(), |clone| clone(self.raw())) })?;
        // SAFETY: as above.
        let copy = (!copy.is_null()).then(|| unsafe { Zval::from_parts(copy as u64, ffi::IS_OBJECT_EX) });
        check().map(|()| copy)
    }
}
