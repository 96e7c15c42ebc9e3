--TEST--
Each configuration of docs/symfony.md, and Doctrine, works under FPM from a container that was compiled without the extension
--EXTENSIONS--
mbstring
tokenizer
pdo
pdo_sqlite
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$wanted = ['ctype', 'mbstring', 'tokenizer', 'pdo', 'pdo_sqlite'];
$ini = ['extension' => array_filter($wanted, fn ($name) => is_file(PHP_EXTENSION_DIR . "/$name.so"))];
$request = <<<'PHP'
    $container = $kernel->getContainer();
    [$cache, $tagged, $mark] = [$container->get('cache.app'), $container->get('tagged'), $_GET['mark']];
    $compute = function ($item) use ($mark): object {
        $item->expiresAfter(600);
        return (object) ['mark' => $mark];
    };
    isset($_GET['invalidate']) && $tagged->invalidateTags(['fruit']);
    isset($_GET['clear']) && $container->get('cache.global_clearer')->clearPool('cache.app');
    $found = [
        $cache->get('object', $compute, 0)->mark,
        $cache->get('for ever', fn () => $mark),
        $tagged->get('apple', fn ($item) => $item->tag('fruit') ? $mark : null),
    ];

    // Each request has another database, so an old name can only come from the cache.
    $config = Doctrine\ORM\ORMSetup::createAttributeMetadataConfiguration([], cache: new ZM\Cache\CachePool('doctrine.1'));
    $database = Doctrine\DBAL\DriverManager::getConnection(['driver' => 'pdo_sqlite', 'memory' => true], $config);
    $database->executeStatement("CREATE TABLE Product AS SELECT 1 AS id, '$mark' AS name");
    $entities = new Doctrine\ORM\EntityManager($database, $config);
    foreach ([$config->getResultCache(), $container->get('results')] as $results) {
        $config->setResultCache($results);
        $entities->clear();
        $found[] = $entities->createQuery('SELECT p FROM App\Product p')->enableResultCache(600)->getSingleResult()->name;
    }
    $hasParsed = class_exists(Doctrine\ORM\Query\Parser::class, false);
    $hasCompiled = class_exists(Symfony\Component\DependencyInjection\ContainerBuilder::class, false);
    $spaces = array_keys(array_filter(ZM\Cache\Status::get()['spaces'], fn ($space) => $space['entries']));
    echo json_encode([(new ReflectionClass($cache))->getShortName(), implode($found), $hasParsed, $hasCompiled, $spaces]);
    PHP;

preg_match_all('/^```yaml\n(.*?)^```/ms', file_get_contents(__DIR__ . '/../../docs/symfony.md'), $configurations);
foreach ($configurations[1] as $yaml) {
    $folder = TempDir::create();
    file_put_contents("$folder/cache.yaml", $yaml);
    $boot = "require '" . __DIR__ . "/fixtures/autoload.php'; \$kernel = new App\Kernel('$folder'); \$kernel->boot();";
    echo Php::run($boot, $ini + ['zm_cache' => false])->output();
    $fpm = new Fpm($ini + Php::opcache() + ['zm_cache.apcu' => (int) str_contains($yaml, 'apcu')]);
    foreach ([['mark' => 'a'], ['mark' => 'b'], ['mark' => 'c', 'invalidate' => 1], ['mark' => 'd', 'clear' => 1]] as $query) {
        Show::values(...$fpm->send($fpm->page($boot . $request), $query)->response()->json());
    }
    $fpm->stop();
}
?>
--EXPECT--
"ApcuAdapter" "aaaaa" true false ["pools","apcu"]
"ApcuAdapter" "aaaaa" false false ["pools","apcu"]
"ApcuAdapter" "aacaa" false false ["pools","apcu"]
"ApcuAdapter" "ddcaa" false false ["pools","apcu"]
"Psr16Adapter" "aaaaa" true false ["pools"]
"Psr16Adapter" "aaaaa" false false ["pools"]
"Psr16Adapter" "aacaa" false false ["pools"]
"Psr16Adapter" "dddad" false false ["pools"]
"ProxyAdapter" "aaaaa" true false ["pools"]
"ProxyAdapter" "aaaaa" false false ["pools"]
"ProxyAdapter" "aacaa" false false ["pools"]
"ProxyAdapter" "dddad" false false ["pools"]
