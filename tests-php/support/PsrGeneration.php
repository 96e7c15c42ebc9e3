<?php

declare(strict_types=1);

namespace ZM\Cache\Test;

/** An application written against one generation of psr/cache and psr/simple-cache, which autoloads its own copy. */
final class PsrGeneration
{
    /** Each method's parameters in the form `type $name`, and its return type. */
    private const INTERFACES = [
        'Psr\Cache\CacheItemInterface' => [
            'getKey' => [[], 'string'],
            'get' => [[], 'mixed'],
            'isHit' => [[], 'bool'],
            'set' => [['mixed $value'], 'static'],
            'expiresAt' => [['?\DateTimeInterface $expiration'], 'static'],
            'expiresAfter' => [['int|\DateInterval|null $time'], 'static'],
        ],
        'Psr\Cache\CacheItemPoolInterface' => [
            'getItem' => [['string $key'], '\Psr\Cache\CacheItemInterface'],
            'getItems' => [['array $keys = []'], 'iterable'],
            'hasItem' => [['string $key'], 'bool'],
            'clear' => [[], 'bool'],
            'deleteItem' => [['string $key'], 'bool'],
            'deleteItems' => [['array $keys'], 'bool'],
            'save' => [['\Psr\Cache\CacheItemInterface $item'], 'bool'],
            'saveDeferred' => [['\Psr\Cache\CacheItemInterface $item'], 'bool'],
            'commit' => [[], 'bool'],
        ],
        'Psr\SimpleCache\CacheInterface' => [
            'get' => [['string $key', 'mixed $default = null'], 'mixed'],
            'set' => [['string $key', 'mixed $value', 'null|int|\DateInterval $ttl = null'], 'bool'],
            'delete' => [['string $key'], 'bool'],
            'clear' => [[], 'bool'],
            'getMultiple' => [['iterable $keys', 'mixed $default = null'], 'iterable'],
            'setMultiple' => [['iterable $values', 'null|int|\DateInterval $ttl = null'], 'bool'],
            'deleteMultiple' => [['iterable $keys'], 'bool'],
            'has' => [['string $key'], 'bool'],
        ],
    ];

    private const PROGRAM = <<<'PHP'
        function cached(Psr\Cache\CacheItemPoolInterface $pool, Psr\SimpleCache\CacheInterface $cache): string
        {
            $pool->save($pool->getItem('key')->set('six')->expiresAfter(60));
            $cache->set('other', 'sixteen');
            try {
                $pool->getItem('{');
            } catch (Psr\Cache\InvalidArgumentException) {
                return $pool->getItem('key')->get() . ' ' . $cache->get('other');
            }
        }
        echo implode(' ', array_map(fn ($class) => class_exists("App\\$class") ? 'ok' : '?', CLASSES));
        if (class_exists(ZM\Cache\CachePool::class)) {
            $pool = new App\CacheItemPoolInterfaceWrapper(new ZM\Cache\CachePool());
            echo ' ', cached($pool, new App\CacheInterfaceWrapper(new ZM\Cache\SimpleCache()));
        }
        PHP;

    /** Loads every class through the autoloader, as a preload script does. */
    public readonly string $preloadScript;
    /** Prints "ok" for each of its classes, then what it got through them from our pools, if they exist. */
    public readonly string $mainScript;
    /** @var list<string> The files of the standards' seven interfaces, each after its parent's. */
    public readonly array $interfaceFiles;

    public function __construct(private readonly int $generation)
    {
        $folder = TempDir::create();
        $classes = $files = [];
        foreach (self::INTERFACES as $interface => $methods) {
            $namespace = substr($interface, 0, strrpos($interface, '\\'));
            $name = substr($interface, strlen($namespace) + 1);
            $declared = $wrapped = '';
            foreach ($methods as $method => [$parameters, $returns]) {
                $declared .= $this->signature($method, $parameters, $returns) . ';';
                $wrapped .= $this->signature($method, $parameters, $returns)
                    . "{ return \$this->inner->$method(...func_get_args()); }";
            }
            $classes[$interface] = "namespace $namespace; interface $name { $declared }";
            $classes["App\\{$name}Wrapper"] = "namespace App; class {$name}Wrapper implements \\$interface {"
                . "public function __construct(private \\$interface \$inner) {} $wrapped }";
        }
        foreach (['Psr\Cache', 'Psr\SimpleCache'] as $namespace) {
            $parent = $generation > 1 ? 'extends \Throwable' : '';
            $classes["$namespace\CacheException"] = "namespace $namespace; interface CacheException $parent {}";
            $classes["$namespace\InvalidArgumentException"] =
                "namespace $namespace; interface InvalidArgumentException extends CacheException {}";
        }
        $classes['App\Failure'] = 'namespace App; class Failure extends \Exception '
            . 'implements \Psr\Cache\CacheException, \Psr\SimpleCache\CacheException {}';
        foreach ($classes as $class => $code) {
            file_put_contents($files[$class] = "$folder/" . md5($class) . '.php', "<?php $code");
        }
        $isStandard = fn (string $class): bool => str_starts_with($class, 'Psr');
        $this->interfaceFiles = array_values(array_filter($files, $isStandard, ARRAY_FILTER_USE_KEY));
        $own = var_export(array_values(preg_filter('/^App./', '', array_keys($classes))), true);
        $start = "<?php const CLASSES = $own; spl_autoload_register(function (\$class) {"
            . 'if (is_file($file = __DIR__ . "/" . md5($class) . ".php")) require $file; });';
        $this->preloadScript = "$folder/preload.php";
        $this->mainScript = "$folder/main.php";
        file_put_contents($this->preloadScript, $start . 'foreach (CLASSES as $class) class_exists("App\\\\$class");');
        file_put_contents($this->mainScript, $start . self::PROGRAM);
    }

    /**
     * 1.0 types only arrays and items, 2.0 every parameter, and 3.0 the results too.
     * @param list<string> $parameters
     */
    private function signature(string $method, array $parameters, string $returns): string
    {
        if ($this->generation === 1) {
            $parameters = preg_replace('/^(?!array |.Psr)\S+ /', '', $parameters);
        }
        $returns = $this->generation > 2 ? ": $returns" : '';
        return "public function $method(" . implode(', ', $parameters) . ")$returns";
    }
}
