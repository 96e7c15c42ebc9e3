--TEST--
Composer accepts ext-apcu, and its autoloader keeps paths in the table
--EXTENSIONS--
mbstring
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Apcu\Side;
use ZM\Cache\Test\Fpm;
use ZM\Cache\Test\Php;
use ZM\Cache\Test\Process;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$project = TempDir::create();
mkdir("$project/src");
file_put_contents("$project/src/Found.php", '<?php namespace App; class Found {}');
file_put_contents("$project/composer.json", json_encode([
    'require' => ['ext-apcu' => '^5.1.20'],
    'repositories' => [['packagist.org' => false]],
    'autoload' => ['psr-4' => ['App\\' => 'src/']],
    'config' => ['platform-check' => true, 'apcu-autoloader' => true],
]));
$ini = Side::ours(['ctype', 'iconv', 'intl', 'mbstring', 'phar', 'tokenizer']) + ['zm_cache.shm_path' => "$project/table", 'zm_cache.memory' => '2M'];
$install = fn (array $ini): int => (new Process(
    [PHP_BINARY, ...Php::options($ini), trim(shell_exec('command -v composer')), 'install', '--no-interaction', "--working-dir=$project"],
    ['COMPOSER_HOME' => "$project/home", 'COMPOSER_DISABLE_NETWORK' => '1', 'COMPOSER_ALLOW_SUPERUSER' => '1'],
))->wait()->status;
Show::values($install(['zm_cache.apcu' => 0] + $ini), $install($ini));

$fpm = new Fpm($ini, workers: 1);
$page = $fpm->page("require '$project/vendor/autoload.php';" . <<<'PHP'
    $found = [class_exists('App\Found'), class_exists('App\Missing')];
    $paths = array_map(fn ($row) => basename((string) $row['value']), iterator_to_array(new APCUIterator(), false));
    sort($paths);
    echo json_encode([$found, $paths, apcu_cache_info(true)['num_hits']]), "\n";
    PHP);
echo $fpm->get($page), $fpm->get($page);
?>
--EXPECT--
2 0
[[true,false],["","Found.php"],0]
[[true,false],["","Found.php"],2]
