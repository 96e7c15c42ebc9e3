--TEST--
A rebuild from the command line reaches the server's container and bins
--CONFLICTS--
drupal
--SKIPIF--
<?php

require __DIR__ . '/../support/autoload.php';
ZM\Cache\Test\Drupal::skipUnlessGiven();
?>
--FILE--
<?php

declare(strict_types=1);

use ZM\Cache\Test\Drupal;
use ZM\Cache\Test\Show;
use ZM\Cache\Test\TempDir;

require __DIR__ . '/../support/autoload.php';

$services = TempDir::create() . '/services.yml';
file_put_contents($services, "parameters:\n  word: old\n");
$site = new Drupal(Drupal::manualIni(), Drupal::manualSettings() . "\$settings['container_yamls'][] = '$services';");
$state = fn () => Show::values($site->pageCache('/en'), ...$site->run(<<<'PHP'
    $bins = array_filter(Drupal\Core\Cache\Cache::getBins(), fn ($bin) => $bin->get('mark'));
    return [Drupal::getContainer()->getParameter('word'), isset($bins['config'], $bins['render']), count($bins) > 0];
    PHP));

$site->get('/en')->text();
$site->run('foreach (Drupal\Core\Cache\Cache::getBins() as $bin) { $bin->set("mark", 1); }');
file_put_contents($services, "parameters:\n  word: new\n");
echo 'page cache, parameter, marks in config and render, in any bin: ';
$state();
echo 'the container is in the table: ';
Show::values($site->run('return (new APCUIterator("/::container::/"))->getTotalCount() > 0;'));
$site->drush(['cache:rebuild'])->output();
echo 'after the rebuild: ';
$state();
?>
--EXPECT--
page cache, parameter, marks in config and render, in any bin: "HIT" "old" true true
the container is in the table: true
after the rebuild: "MISS" "new" false false
