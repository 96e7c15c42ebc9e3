<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

use Reflection;
use ReflectionClass;
use ReflectionClassConstant;
use ReflectionMethod;
use ReflectionParameter;
use ReflectionProperty;

/** Describes classes by Reflection, one fact a line, in words that do not depend on how they are implemented. */
final class Surface
{
    /**
     * @param list<string> $classes
     * @return list<string>
     */
    public static function of(array $classes): array
    {
        return array_merge(...array_map(static fn (string $name) => self::facts(new ReflectionClass($name)), $classes));
    }

    /**
     * Only for a PHP without the extension, whose classes would hide the stubs.
     *
     * @return list<string>
     */
    public static function ofStubs(string $folder): array
    {
        spl_autoload_register(static function (string $class) use ($folder): void {
            require "$folder/" . strtr($class, '\\', '/') . '.php';
        });
        $classes = [];
        $files = new \RecursiveIteratorIterator(new \RecursiveDirectoryIterator($folder));
        foreach (preg_grep('/\.php$/', array_keys(iterator_to_array($files))) as $file) {
            $classes[] = strtr(substr($file, strlen("$folder/"), -strlen('.php')), '/', '\\');
        }
        return self::of($classes);
    }

    /** @return list<string> */
    private static function facts(ReflectionClass $class): array
    {
        $kind = $class->isInterface() ? 'interface' : self::modifiers($class) . ' class';
        $facts = ['is ' . trim($kind), 'extends ' . ($class->getParentClass()->name ?? 'nothing')];
        foreach ($class->getInterfaceNames() as $interface) {
            $facts[] = "implements $interface";
        }
        $members = [...$class->getReflectionConstants(), ...$class->getProperties(), ...$class->getMethods()];
        foreach ($members as $member) {
            $isHidden = $member->isPrivate() && $member->name !== '__construct';
            if ($member->class === $class->name && !$isHidden) {
                $facts[] = self::modifiers($member) . ' ' . self::member($member);
            }
        }
        return array_map(static fn (string $fact): string => "$class->name: $fact", $facts);
    }

    private static function member(ReflectionClassConstant|ReflectionProperty|ReflectionMethod $member): string
    {
        if ($member instanceof ReflectionClassConstant) {
            return "const $member->name = " . self::literal($member->getValue());
        }
        if ($member instanceof ReflectionProperty) {
            $default = $member->hasDefaultValue() ? ' = ' . self::literal($member->getDefaultValue()) : '';
            return ltrim("{$member->getType()} \$$member->name$default");
        }
        $parameters = implode(', ', array_map(self::parameter(...), $member->getParameters()));
        $result = $member->hasReturnType() ? ": {$member->getReturnType()}" : '';
        return 'function ' . ($member->returnsReference() ? '&' : '') . "$member->name($parameters)$result";
    }

    private static function parameter(ReflectionParameter $parameter): string
    {
        $prefix = ($parameter->isPassedByReference() ? '&' : '') . ($parameter->isVariadic() ? '...' : '');
        $default = match (true) {
            !$parameter->isOptional(), $parameter->isVariadic() => '',
            $parameter->isDefaultValueAvailable() => ' = ' . self::literal($parameter->getDefaultValue()),
            default => ' = (unknown)',
        };
        return ltrim("{$parameter->getType()} $prefix\$$parameter->name$default");
    }

    private static function modifiers(
        ReflectionClass|ReflectionClassConstant|ReflectionProperty|ReflectionMethod $subject,
    ): string {
        return implode(' ', Reflection::getModifierNames($subject->getModifiers()));
    }

    private static function literal(mixed $value): string
    {
        return json_encode($value, JSON_PRESERVE_ZERO_FRACTION | JSON_THROW_ON_ERROR);
    }
}
